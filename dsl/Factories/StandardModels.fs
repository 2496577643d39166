/// The models of changed factories with which the engine explains why a factory has no plan.
module internal Trap.Dsl.StandardModels

open System
open Trap.Engine

/// The standard model where any machine can be given more capacity, and as little as possible is.
let private withExtraHours (declare: Factory -> StandardModel) (factory: Factory) : Model =
    // Declared on ample capacity, since (2b) would keep today's as a bound.
    let standard = declare (factory.WithCapacity(fun _ _ -> 1e100))
    let usable = UsableHours factory
    let places = Seq.allPairs factory.Machines factory.Periods
    let extra = variables2 "extra" Continuous places

    let capacity =
        constraints "2d" {
            for k, t in places -> standard.Load k t <== usable.Share k * (extra[k, t] + factory.Capacity(k, t))
        }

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

/// A compiled model with the routes that its factory requires and forbids.
let ruled (model: Model) (compiled: Compiled) : LinearModel =
    match model.Factory with
    | Some factory -> RouteRules.Impose(compiled.Linear, factory)
    | None -> compiled.Linear

let ofFactories (declare: Factory -> StandardModel) : FactoryModels =
    let compile (model: Model) = ruled model (Compiler.compile model)

    FactoryModels(
        Func<Factory, LinearModel>(fun factory -> compile (declare factory).Deterministic),
        Func<Factory, LinearModel>(withExtraHours declare >> compile)
    )

/// A compiled model as a solve takes it.
let load (model: Model) (compiled: Compiled) : LoadedModel =
    let linear = ruled model compiled
    let factory = model.Factory |> Option.map _.WithOtherDemands(model.Demands)

    // A demand that the plans need not fit is refused before the search.
    factory |> Option.iter (fun known -> DemandSources.Of(known, linear) |> ignore)

    LoadedModel(linear, Option.toObj factory, model.Standard |> Option.map ofFactories |> Option.toObj)
