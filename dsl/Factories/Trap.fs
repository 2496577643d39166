namespace Trap.Dsl

open System.Threading.Tasks
open Trap.Engine

/// The tactical resource allocation problem of one factory: its variables, and the model over them.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type TrapModel private (factory: Factory, first: (string * TrapModel) option) =
    // A further set of work shares the first one's qualifications, and adds its name to all that is its own.
    let named (name: string) =
        match first with
        | Some(work, _) -> PlanVariables.Under(name, work)
        | None -> name

    let withSameRoutes =
        first
        |> Option.map snd
        |> Option.filter (fun known -> obj.ReferenceEquals(known.Factory.Routes, factory.Routes))

    // Sets
    let machines, periods = factory.Machines, factory.Periods

    let unqualified = Plant.decided factory

    let demanded =
        [|
            for j in factory.Jobs do
                for t in periods do
                    if factory.Demand(j, t) > 0 then
                        j, t
        |]

    let work =
        seq {
            for j, t in demanded do
                for route in factory.RoutesOf j -> route, t
        }

    // The largest index is built beside the others.
    let amounts =
        match withSameRoutes with
        | Some known when Array.ofSeq known.Demanded = demanded -> Task.FromResult(known.X.Twin(named "x", Integer))
        | _ ->
            Task.Run(fun () ->
                variables3 (named "x") Integer (seq { for route, t in work -> route.Job, route.Machine, t }))

    // Parameters
    let byRoute name (routes: Route seq) (value: Route -> float) =
        parameters2 name (routes |> Seq.map (fun route -> (route.Job, route.Machine), value route))

    let hours =
        match withSameRoutes with
        | Some known -> known.Hours
        | None -> byRoute "p" factory.Routes _.Hours

    let setups = lazy (byRoute "setup" factory.Routes _.SetupHours)
    let hasSetups = factory.Routes |> Seq.exists (fun route -> route.SetupHours > 0.0)

    let costs =
        match first with
        | Some(_, known) -> [| for scenario in factory.Scenarios -> known.Costs scenario |]
        | None ->
            Array.init factory.Scenarios.Count (fun q ->
                byRoute "β" unqualified (fun route -> factory.Families.Cost(route, q)))

    // Variables, with their domains (2g)-(2j)
    let z =
        match first with
        | Some(_, known) -> known.Z
        | None ->
            variables3
                "z"
                Binary
                (seq {
                    for route in unqualified do
                        for t in periods -> route.Job, route.Machine, t
                })

    let n = variables (named "n") Continuous periods
    let x = amounts.GetAwaiter().GetResult()
    let s = x.Twin(named "s", Binary)

    let starts: Route -> Slice<Period> =
        match first with
        | Some(_, known) -> known.Starts
        | None -> Plant.starts factory z

    let qualifiedBy (route: Route) (t: Period) = Plant.doneInTime route (starts route) t

    let load (k: Machine) (t: Period) =
        let running = sum (hours[All, k] .* x[All, k, t])

        if hasSetups then
            running + sum (setups.Value[All, k] .* s[All, k, t])
        else
            running

    // (1a), with (2d) multiplied through by the capacity, so that a machine that is down takes no work.
    let peak: Plant.Measure =
        {
            Excess = sum (n[All])
            Allowance = fun k t hours -> hours * (n[t] + factory.Threshold k)
            Limit = fun k t -> n[t] + factory.Threshold k <== 1
        }

    let measure =
        match factory.Overload with
        | Overload.Hours -> Plant.inHours (named PlanVariables.Over) factory
        | _ -> peak

    let allowance (k: Machine) (t: Period) =
        measure.Allowance k t (factory.Capacity(k, t))

    // (1b)
    let spend q (t: Period) =
        sum (costs[q][All, All] .* z[All, All, t])

    let cost q = sum [ for t in periods -> spend q t ]

    let workFamilies =
        [
            constraints (named "2a") { for j, t in demanded -> sum (x[j, All, t]) == factory.Demand(j, t) }
            constraints (named "2b") {
                for route, t in work ->
                    x[route.Job, route.Machine, t]
                    <== factory.MostPieces(route, t) * s[route.Job, route.Machine, t]
            }
            constraints (named "2c") { for j, t in demanded -> sum (s[j, All, t]) <== factory.Tau }
            constraints (named "2d") { for k, t in Seq.allPairs machines periods -> load k t <== allowance k t }
            constraints (named "2d limit") { for k, t in Seq.allPairs machines periods -> measure.Limit k t }
            constraints (named "2e") {
                for route, t in work do
                    if not route.Qualified then
                        qualifiedBy route t >== s[route.Job, route.Machine, t]
            }
            if Plant.hasDates factory then
                Plant.outsideDates (named "dates") work qualifiedBy s
        ]

    let fewAtOnce =
        constraints "2f" { for t in periods -> sum (Plant.counted factory z[All, All, t] t) <== factory.Gamma }

    let withWork (model: Model) =
        List.fold (fun model (family: Constraints) -> Model.add (family.AsPure()) model) model workFamilies
        |> Model.withBlocks x s

    let scenarioNumber (scenario: string) =
        match factory.Scenarios |> Seq.tryFindIndex ((=) scenario) with
        | Some q -> q
        | None ->
            let suggestion = Spelling.Suggest(scenario, factory.Scenarios)
            raise (InputException $"The factory has no scenario \"%s{scenario}\".%s{suggestion}")

    let withScenarios (scenarios: string seq) =
        let certain =
            withWork Model.empty
            |> Model.add (fewAtOnce.AsPure())
            |> Model.minimise "excess" measure.Excess
            |> Model.reportOn factory
            |> Model.explainedBy TrapModel.Standard

        let names = Seq.toArray scenarios
        let spends = Array.map scenarioNumber names |> Array.Parallel.map cost
        Array.fold2 (fun model name spent -> Model.minimiseIn name spent model) certain names spends

    internal new(factory: Factory) = TrapModel(factory, None)

    member internal _.AddWorkTo(model: Model) : Model = withWork model

    static member internal Standard(factory: Factory) : StandardModel =
        let trap = TrapModel factory

        {
            Deterministic = trap.Deterministic
            Load = fun k t -> trap.Load(k, t)
            Made = fun j t -> sum (trap.X[j, All, t])
        }

    member private _.Text: string = $"The variables X, S, Z and N of %O{factory}"

    /// What it was declared on.
    override this.ToString() : string = this.Text

    /// The data that it was declared on.
    member _.Factory: Factory = factory

    /// The pairs of a job and a period with demand. Only these have x and s.
    member _.Demanded: (Job * Period) seq = Seq.readonly demanded

    /// Each route of a job in each period with demand for it.
    member _.Work: (Route * Period) seq = work

    /// x: the pieces of a job made on a machine in a period.
    member _.X: Variables<Job, Machine, Period> = x

    /// s: whether a job uses a machine in a period.
    member _.S: Variables<Job, Machine, Period> = s

    /// z: whether a machine is qualified for a job in a period. It exists for the routes that can be qualified,
    /// but of a family's routes on one machine only for the first.
    member _.Z: Variables<Job, Machine, Period> = z

    /// The z that qualifies a route, by period: its own, or that of its family.
    member _.Starts(route: Route) : Slice<Period> = starts route

    /// n: the largest load above the threshold in a period, as a share of capacity.
    member _.N: Variables<Period> =
        if factory.Overload = Overload.Hours then
            raise (InputException "The model has no n where overload is in hours. Use trap.Allowance or trap.Excess.")

        n

    /// p: the hours that a piece of a job takes on a machine.
    member _.Hours: Parameters<Job, Machine> = hours

    /// β: the cost of qualifying a machine for a job in a scenario, such as "nominal" or "worst".
    member _.Costs(scenario: string) : Parameters<Job, Machine> = costs[scenarioNumber scenario]

    /// Whether a machine may do a job in a period: 1 while today's qualification holds, else the sum of z in time.
    member _.QualifiedBy(job: Job, machine: Machine, period: Period) : Expr =
        match factory.RouteOf(job, machine) with
        | null -> Expr.Zero
        | route when route.IsQualifiedIn period -> Expr.Of 1.0
        | route -> qualifiedBy route period

    /// The hours of work on a machine in a period, setups included: the left side of (2d).
    member _.Load(machine: Machine, period: Period) : Expr = load machine period

    /// The hours that a machine may take in a period, up to its threshold plus the excess: the right side of (2d).
    member _.Allowance(machine: Machine, period: Period) : Expr = allowance machine period

    /// The same for a machine that has so many hours in place of the factory's.
    member _.Allowance(machine: Machine, period: Period, hours: float) : Expr = measure.Allowance machine period hours

    /// (1a): the excess load, summed over the periods. Where overload is in hours, those above the thresholds.
    member _.Excess: Expr = measure.Excess

    /// (1b): the cost of all qualifications in a scenario.
    member _.Cost(scenario: string) : Expr = cost (scenarioNumber scenario)

    /// The cost of one period's qualifications in a scenario.
    member _.Cost(scenario: string, period: Period) : Expr = spend (scenarioNumber scenario) period

    /// The paper's model, with a cost objective for each of the factory's scenarios.
    member _.Robust: Model = withScenarios factory.Scenarios

    /// The same constraints with the nominal cost alone.
    member _.Deterministic: Model = withScenarios [ factory.Scenarios[0] ]

    /// The same qualifications with a further set of work, for a changed copy of the factory. See Trap.alsoFit.
    member this.Under(name: string, changed: Factory) : TrapModel =
        if not (obj.ReferenceEquals(changed.Jobs, factory.Jobs)) then
            raise (
                InputException
                    $"The work \"%s{name}\" is for another factory. Change this one, as with WithDemand or WithCapacity."
            )

        TrapModel(changed, Some(name, this))

    /// The same qualifications with the work of another demand.
    member this.Under(demand: DemandScenario) : TrapModel =
        this.Under(demand.Name, factory.WithDemand(fun j t -> demand.Demand(j, t)))

/// The tactical resource allocation problem.
[<RequireQualifiedAccess>]
module Trap =
    /// Declares a factory's variables, for a variant to build on.
    let declare (factory: Factory) : TrapModel = TrapModel factory

    /// The paper's model of a factory.
    let robust (factory: Factory) : Model = (declare factory).Robust

    /// Makes every plan fit a further set of work too, by adding its own (2a)-(2e).
    let alsoFit (other: TrapModel) (model: Model) : Model = other.AddWorkTo model
