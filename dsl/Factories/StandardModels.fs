/// The models of changed factories with which the engine explains why a factory has no plan.
module internal Trap.Dsl.StandardModels

open System
open Trap.Engine

/// The standard model where any machine that is still there can be given more capacity, and as little as possible is.
let private withExtraHours (declare: Factory -> StandardModel) (factory: Factory) : Model =
    // Declared on ample capacity, since (2b) would keep today's as a bound.
    let standard = declare (factory.WithCapacity(fun _ _ -> 1e100))
    let usable = UsableHours factory
    let places = Seq.allPairs factory.Machines factory.Periods

    let extra =
        variables2
            "extra"
            Continuous
            (places
             |> Seq.filter (fun (k, t) -> not (factory.Removed.Contains(struct (k, t)))))

    let hours (k: Machine) (t: Period) =
        sum (extra[k, All].Where((=) t)) + factory.Capacity(k, t)

    let capacity =
        constraints "2d" { for k, t in places -> standard.Load k t <== usable.Share k * hours k t }

    let hoursAdded =
        { standard.Deterministic.Goals.Head with
            Value = sum (extra[All, All])
        }

    { standard.Deterministic with
        Families =
            [
                for family in standard.Deterministic.Families do
                    if family.Name = "2d" then
                        capacity
                    elif family.Name <> "2d limit" then
                        family
            ]
        Goals = [ hoursAdded ]
    }

/// The standard model where pieces can be left undone, and as few hours of work as possible are.
let private withShortfall (declare: Factory -> StandardModel) (factory: Factory) : Model =
    // A piece that takes no time must not be dropped for nothing.
    let leastHours = 1e-4
    let standard = declare factory

    let demanded =
        Seq.allPairs factory.Jobs factory.Periods
        |> Seq.filter (fun (j, t) -> factory.Demand(j, t) > 0)

    let undone = variables2 "undone" Integer demanded

    let demand =
        constraints "2a" { for j, t in demanded -> standard.Made j t + undone[j, t] == factory.Demand(j, t) }

    let hoursUndone =
        { standard.Deterministic.Goals.Head with
            Value =
                sum
                    [
                        for j in factory.Jobs -> max leastHours (Shortfall.HoursEach(factory, j)) * sum (undone[j, All])
                    ]
        }

    { standard.Deterministic with
        Families =
            [
                for family in standard.Deterministic.Families -> if family.Name = "2a" then demand else family
            ]
        Goals = [ hoursUndone ]
    }

/// A compiled model with the routes that its factory requires and forbids.
let ruled (model: Model) (compiled: Compiled) : LinearModel =
    match model.Factory with
    | Some factory -> RouteRules.Impose(compiled.Linear, factory)
    | None -> compiled.Linear

let ofFactories (declare: Factory -> StandardModel) : FactoryModels =
    let compile (model: Model) = ruled model (Compiler.compile model)

    FactoryModels(
        Func<Factory, LinearModel>(fun factory -> compile (declare factory).Deterministic),
        Func<Factory, LinearModel>(withExtraHours declare >> compile),
        Func<Factory, LinearModel>(withShortfall declare >> compile)
    )

/// A compiled model as a solve takes it.
let load (model: Model) (compiled: Compiled) : LoadedModel =
    let linear = ruled model compiled
    let factory = model.Factory |> Option.map _.WithOtherDemands(model.Demands)

    // A demand that the plans need not fit is refused before the search.
    factory |> Option.iter (fun known -> DemandSources.Of(known, linear) |> ignore)

    LoadedModel(linear, Option.toObj factory, model.Standard |> Option.map ofFactories |> Option.toObj)
