/// The right answers for tiny inputs, by enumeration in decimals. It shares no code with the engine's algorithms.
module internal Trap.Tests.BruteForce

open System
open System.Collections.Generic
open System.Numerics
open Trap.Engine

/// Quotients carry 28 digits. Rounding far above that makes equal fractions equal, however they were summed.
let settle (value: decimal) = Math.Round(value, 18)

/// Parsing gives the nearest float, which the conversion from decimal does not promise.
let toFloats (point: decimal list) =
    point |> List.map (fun value -> float (string value) + 0.0)

/// The points that no other beats in the given view, sorted.
let unbeaten (view: 'Point -> decimal list) (points: 'Point list) =
    // Whatever beats a point sorts before it, so the points kept so far are the only ones to ask.
    let keep kept (seen, point) =
        let beats (other, _) =
            other <> seen && List.forall2 (<=) other seen

        if List.exists beats kept then
            kept
        else
            (seen, point) :: kept

    [ for point in List.distinct points -> view point, point ]
    |> List.sortBy fst
    |> List.fold keep []
    |> List.map snd
    |> List.sort

/// The least n_t that (2d) allows one machine with this load, or None where it allows none.
let private excessOf (factory: Factory) =
    let thresholds = [| for k in factory.Machines -> decimal (factory.Threshold k) |]
    let cap = 1m - Array.fold max 0m thresholds

    fun (machine: Machine) period (load: decimal) ->
        let capacity = decimal (factory.Capacity(machine, period))
        let over = load - thresholds[machine.Index] * capacity

        if over <= 0m then Some 0m
        elif over <= cap * capacity then Some(over / capacity)
        else None

let costsOf (factory: Factory) (routes: Route list) =
    List.init factory.Scenarios.Count (fun q -> routes |> List.sumBy (fun route -> decimal route.Costs[q]))

let private lesser (first: decimal option) (second: decimal option) =
    match first, second with
    | Some a, Some b -> Some(min a b)
    | _ -> Option.orElse first second

/// For each set of candidates, as a bit mask, the least excess in a period when just those are qualified.
let leastExcess (factory: Factory) (candidates: Route list) (period: Period) =
    let least = Array.create (1 <<< candidates.Length) None
    let loads = Array.create factory.Machines.Count 0m
    let excessWith = excessOf factory

    let bit route =
        match List.tryFindIndex ((=) route) candidates with
        | Some place -> 1 <<< place
        | None -> 0

    let jobs =
        [
            for job in factory.Jobs ->
                factory.Demand(job, period), [ for route in factory.RoutesOf job -> route, bit route ]
        ]

    // Excess and the set in use only grow on the way down, so a branch that is no better than a known plan can go.
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec place rest routes pieces machinesLeft used excess =
        if least[used] |> Option.forall (fun known -> excess < known) then
            match pieces, routes, rest with
            | 0, _, [] ->
                for set in 0 .. least.Length - 1 do
                    if set &&& used = used then
                        least[set] <- lesser least[set] (Some excess)
            | 0, _, (demand, ownRoutes) :: later -> place later ownRoutes demand factory.Tau used excess
            | _, (route: Route, mask) :: others, _ when machinesLeft > 0 ->
                let before = loads[route.Machine.Index]

                for quantity in 1..pieces do
                    let load = before + decimal quantity * decimal route.Hours
                    loads[route.Machine.Index] <- load

                    for own in Option.toList (excessWith route.Machine period load) do
                        place rest others (pieces - quantity) (machinesLeft - 1) (used ||| mask) (max excess own)

                loads[route.Machine.Index] <- before
                place rest others pieces machinesLeft used excess
            | _ -> ()

    place jobs [] 0 0 0 0m
    least

/// Every efficient point, as excess and then the cost in each scenario, sorted. Empty where no plan is feasible.
let efficientPoints (factory: Factory) : float list list =
    let candidates = factory.Routes |> Seq.filter (_.Qualified >> not) |> List.ofSeq

    // For each set, the least total excess so far among the schedules that have qualified exactly that set.
    let advance (totals: decimal option array) period =
        leastExcess factory candidates period
        |> Array.mapi (fun set excess ->
            let mutable best = None

            for earlier in 0..set do
                if
                    earlier &&& set = earlier
                    && BitOperations.PopCount(uint (set - earlier)) <= factory.Gamma
                then
                    best <- lesser best totals[earlier]

            Option.map2 (+) best excess)

    let start =
        Array.init (1 <<< candidates.Length) (fun set -> if set = 0 then Some 0m else None)

    [
        for set, total in Seq.fold advance start factory.Periods |> Array.indexed do
            for excess in Option.toList total do
                let qualified =
                    [
                        for place, route in List.indexed candidates do
                            if set &&& (1 <<< place) <> 0 then
                                route
                    ]

                settle excess :: costsOf factory qualified
    ]
    |> unbeaten id
    |> List.map toFloats

type RobustSets =
    {
        /// By name: efficient:SCENARIO for each scenario, flimsily, highly, lightly, representative and positive.
        Sets: Map<string, float list list>
        /// Each nominal-efficient point that has a replacement, and that replacement.
        Replacements: (float list * float list) list
        DeltaDiff: float
    }

/// Points arrive as floats, so a value that lies on a boundary may miss it by this much.
let private slack = 1e-9m

let private worstCase (point: float list) =
    match point with
    | [ _; _; worst ] -> decimal worst
    | _ -> decimal (List.max point.Tail)

/// The area that points dominate up to a corner, in vertical strips.
let private area (right, top) (points: (decimal * decimal) list) =
    List.sort (right :: List.map fst points)
    |> List.pairwise
    |> List.sumBy (fun (left, next) ->
        (next - left)
        * (top
           - List.min
               [
                   for x, y in points do
                       if x <= left then
                           y
               ]))

let private deltaDiff (points: float list list) =
    let triples =
        unbeaten
            id
            [
                for point in points -> [ decimal point[0]; decimal point[1]; worstCase point ]
            ]

    let loss own other =
        let seenInOwn axis =
            [
                for triple in unbeaten (fun (p: decimal list) -> [ p[0]; p[axis] ]) triples -> triple[0], triple[own]
            ]

        let best, rival = seenInOwn own, seenInOwn other
        let excesses, costs = List.unzip (best @ rival)
        let corner = List.max excesses, List.max costs
        Math.Round(area corner best - area corner rival, 10)

    match loss 2 1, loss 1 2 with
    | 0m, 0m -> 0.0
    | inWorst, inNominal -> float ((inWorst - inNominal) / max inWorst inNominal)

/// The robust sets among efficient points, each sorted. Without an epsilon it is 0.12 of the nominal front's ranges.
let robustSets (scenarios: string seq) (epsilon: (float * float) option) (kappa: float) (points: float list list) =
    let frontIn cost among =
        unbeaten (fun (point: float list) -> [ decimal point[0]; cost point ]) among

    let fronts =
        [
            for q, name in Seq.indexed scenarios -> $"efficient:%s{name}", frontIn (fun p -> decimal p[q + 1]) points
        ]

    let nominal = snd fronts.Head

    let width axis =
        match epsilon with
        | Some(excess, cost) -> decimal (if axis = 0 then excess else cost)
        | None ->
            0.12m
            * abs (decimal (List.head nominal).[axis] - decimal (List.last nominal).[axis])

    let neighbours (centre: float list) =
        let isWithin (point: float list) axis =
            let offset = decimal point[axis] - decimal centre[axis]
            -slack <= offset && offset <= width axis + slack

        points
        |> List.filter (fun point -> isWithin point 0 && isWithin point 1)
        |> List.sortBy (fun point -> worstCase point, Math.Round(List.sumBy decimal point, 9), point)

    let replacement (centre: float list) =
        let gain (point: float list) =
            (worstCase centre - worstCase point) - (decimal point[1] - decimal centre[1])

        neighbours centre
        |> List.tryFind (fun point -> gain point >= decimal kappa - slack)
        |> Option.map (fun point -> centre, point)

    let replacements = List.choose replacement nominal

    let others =
        [
            "flimsily", List.collect snd fronts
            "highly",
            nominal
            |> List.filter (fun point -> List.forall (snd >> List.contains point) fronts)
            "lightly", List.collect (neighbours >> frontIn worstCase) nominal
            "representative", List.map (neighbours >> List.head) nominal
            "positive", List.map snd replacements
        ]

    {
        Sets =
            Map
                [
                    for name, members in fronts @ others -> name, List.sort (List.distinct members)
                ]
        Replacements = replacements
        DeltaDiff = if points.IsEmpty then 0.0 else deltaDiff points
    }

let private planFaults (factory: Factory) (plan: FactoryPlan) =
    let isKnown (route: Route) (period: Period) =
        Seq.contains route factory.Routes && Seq.contains period factory.Periods

    let describe (route: Route) = $"%O{route.Job} on %O{route.Machine}"

    seq {
        for qualification in plan.Qualifications do
            let route = qualification.Route

            if route.Qualified || not (isKnown route qualification.Period) then
                $"(2i): %s{describe route} is not a route to qualify"

            if
                plan.Qualifications
                |> Seq.filter (fun other -> other.Route = route)
                |> Seq.length
                    >
                    1
            then
                $"%s{describe route} is qualified twice"

            if plan.Allocations |> Seq.forall (fun work -> work.Route <> route) then
                $"%s{describe route} is qualified but never used"

        for period, count in plan.Qualifications |> Seq.countBy _.Period do
            if count > factory.Gamma then
                $"(2f): period %O{period} has %d{count} qualifications"

        for work in plan.Allocations do
            let isInTime (qualification: Qualification) =
                qualification.Route = work.Route
                && qualification.Period.Index <= work.Period.Index

            if work.Quantity <= 0 || not (isKnown work.Route work.Period) then
                $"(2g): %d{work.Quantity} pieces of %s{describe work.Route} is no allocation"

            if not (work.Route.Qualified || Seq.exists isInTime plan.Qualifications) then
                $"(2e): %s{describe work.Route} is not qualified by period %O{work.Period}"

        let byJob =
            Linq.Enumerable.ToLookup(plan.Allocations, fun work -> work.Route.Job, work.Period)

        for job, period in Seq.allPairs factory.Jobs factory.Periods do
            if byJob[(job, period)] |> Seq.sumBy _.Quantity <> factory.Demand(job, period) then
                $"(2a): production of %O{job} differs from demand in period %O{period}"

            if byJob[(job, period)] |> Seq.distinctBy _.Route |> Seq.length > factory.Tau then
                $"(2c): %O{job} uses too many machines in period %O{period}"
    }

/// A plan's excess and costs, or the first rule that it breaks. (2d) keeps a load within capacity, so it implies (2b).
let planValues (factory: Factory) (plan: FactoryPlan) : Result<float list, string> =
    match Seq.tryHead (planFaults factory plan) with
    | Some fault -> Error fault
    | None ->
        let excessWith = excessOf factory

        let excesses =
            [
                for (machine, period), works in plan.Allocations |> Seq.groupBy (fun a -> a.Route.Machine, a.Period) do
                    let load = works |> Seq.sumBy (fun a -> decimal a.Quantity * decimal a.Route.Hours)
                    period, machine, excessWith machine period load
            ]

        match excesses |> List.tryFind (fun (_, _, excess) -> excess.IsNone) with
        | Some(period, machine, _) -> Error $"(2b), (2d): %O{machine} has too much work in period %O{period}"
        | None ->
            let highestIn period =
                List.fold
                    max
                    0m
                    [
                        for t, _, excess in excesses do
                            if t = period then
                                excess.Value
                    ]

            let costs =
                costsOf factory [ for qualification in plan.Qualifications -> qualification.Route ]

            Ok(toFloats (settle (Seq.sumBy highestIn factory.Periods) :: costs))

/// The nondominated points of a small model whose variables are all bounded integers, in its own senses, sorted.
let modelPoints (model: LinearModel) : float list list =
    if
        Array.contains false model.IsInteger
        || Array.exists Double.IsInfinity (Array.append model.Lower model.Upper)
    then
        invalidArg (nameof model) "Only bounded integer variables can be enumerated."

    let values = Array.create model.VariableCount 0m

    let linear (variables: int array) (coefficients: float array) =
        let terms = Array.zip variables (Array.map decimal coefficients)

        fun () ->
            terms
            |> Array.sumBy (fun (variable, coefficient) -> coefficient * values[variable])

    // A row is checked as soon as its last variable has a value.
    let checksAfter = Array.create (model.VariableCount + 1) []

    for row in 0 .. model.RowCount - 1 do
        let variables = model.Rows.Indices(row).ToArray()
        let sum = linear variables (model.Rows.Values(row).ToArray())
        let assigned = Array.fold max -1 variables + 1

        let holds () =
            let activity = sum ()

            model.RowLower[row] <= float (activity + slack)
            && float (activity - slack) <= model.RowUpper[row]

        checksAfter[assigned] <- holds :: checksAfter[assigned]

    let objectives =
        [
            for o in model.Objectives -> linear o.Columns o.Coefficients, decimal o.Constant
        ]

    let signs =
        [ for o in model.Objectives -> if o.Sense = Sense.Maximise then -1m else 1m ]

    let points = HashSet HashIdentity.Structural

    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec assign variable =
        if checksAfter[variable] |> List.forall (fun holds -> holds ()) then
            if variable = model.VariableCount then
                points.Add [ for sum, constant in objectives -> Math.Round(sum () + constant, 12) ]
                |> ignore
            else
                for value in int64 model.Lower[variable] .. int64 model.Upper[variable] do
                    values[variable] <- decimal value
                    assign (variable + 1)

    assign 0
    List.ofSeq points |> unbeaten (List.map2 (*) signs) |> List.map toFloats
