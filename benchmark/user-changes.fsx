// Twenty changes that a factory might ask for. A model wrote them as a new user, from the tutorial and the language
// reference alone. The suite user-changes runs each on a GKN instance, by --set kind=NAME.
#r "../.build/Trap.Engine.dll"
#r "../.build/Trap.Dsl.dll"

open Trap.Engine
open Trap.Dsl

/// The factory's own figures, from which the changes take their numbers.
type Facts(factory: Factory) =
    let jobs = List.ofSeq factory.Jobs
    let machines = List.ofSeq factory.Machines
    let periods = List.ofSeq factory.Periods

    let today, candidates =
        factory.Routes |> List.ofSeq |> List.partition (fun r -> r.Qualified)

    let todayOf = dict [ for j in jobs -> j, today |> List.filter (fun r -> r.Job = j) ]

    let todayOn =
        dict [ for k in machines -> k, today |> List.filter (fun r -> r.Machine = k) ]

    let workOf (j: Job) =
        let hours = factory.RoutesOf j |> Seq.map (fun r -> r.Hours) |> Seq.min
        hours * float (periods |> List.sumBy (fun t -> factory.Demand(j, t)))

    // The hours of the jobs that no other machine is qualified for today.
    let captiveHours (k: Machine) (t: Period) =
        todayOn[k]
        |> List.filter (fun r -> todayOf[r.Job].Length = 1)
        |> List.sumBy (fun r -> r.Hours * float (factory.Demand(r.Job, t)))

    let captiveLoad k t =
        captiveHours k t / max 1.0 (factory.Capacity(k, t))

    member _.Factory = factory
    member _.Jobs = jobs
    member _.Machines = machines
    member _.Periods = periods

    /// The routes that are not qualified yet.
    member _.Candidates = candidates

    /// The routes of a job, or on a machine, that are qualified today.
    member _.TodayOf(j: Job) = todayOf[j]
    member _.TodayOn(k: Machine) = todayOn[k]
    member _.CaptiveHours(k, t) = captiveHours k t
    member _.CaptiveLoad(k, t) = captiveLoad k t
    member _.HasDemand(j: Job, t: Period) = factory.Demand(j, t) > 0

    /// The jobs with demand, those with the most hours of work first.
    member val Biggest = jobs |> List.filter (fun j -> workOf j > 0.0) |> List.sortByDescending workOf

    /// The three machines that are fullest with work that only they can do.
    member val Bottlenecks =
        machines
        |> List.sortByDescending (fun k -> periods |> List.map (captiveLoad k) |> List.max)
        |> List.truncate 3

    /// The mean nominal cost of a qualification, as a whole number.
    member val UsualCost = candidates |> List.averageBy (fun r -> float r.Costs[0]) |> ceil

/// The part that a job belongs to: part7 for part7-op9.
let partOf (j: Job) = j.Name.Split([| '-'; ' ' |])[0]

/// The first share of a list, and at least one member.
let top (share: float) (items: 'a list) =
    items |> List.truncate (max 1 (int (share * float items.Length)))

// ---- Qualifications and their costs ----

// Finance: spend at most one usual qualification's cost a period; what is not spent is carried forward.
let rollingBudget (f: Facts) =
    let trap = Trap.declare f.Factory

    let spentBy (t: Period) =
        sum
            [
                for u in f.Periods do
                    if u.Index <= t.Index then
                        trap.Cost("nominal", u)
            ]

    trap.Robust
    |> Model.add (constraints "budget" { for t in f.Periods -> spentBy t <== f.UsualCost * float (t.Index + 1) })

// Quality: customer approval takes a period, so a further machine for a job can be used only in the next one.
let leadTime (f: Facts) =
    let trap = Trap.declare f.Factory

    let earlier (j: Job) (k: Machine) (t: Period) =
        sum (trap.Z[j, k, All].Where(fun u -> u.Index < t.Index))

    trap.Robust
    |> Model.add (
        constraints "approval" {
            for r in f.Candidates do
                for t in f.Periods do
                    if f.HasDemand(r.Job, t) && not (f.TodayOf r.Job).IsEmpty then
                        trap.S[r.Job, r.Machine, t] <== earlier r.Job r.Machine t
        }
    )

// Engineering: a machine that gets any new job needs a calibration, paid once, at half a usual qualification.
let calibrationFee (f: Facts) =
    let trap = Trap.declare f.Factory
    let calibrated = variables "calibrated" Binary f.Machines

    trap.Robust
    |> Model.add (
        constraints "calibration" {
            for r in f.Candidates -> sum (trap.Z[r.Job, r.Machine, All]) <== calibrated[r.Machine]
        }
    )
    |> Model.addToScenarios (ceil (f.UsualCost / 2.0) * sum (calibrated[All]))

// The customer: the three biggest jobs that depend on one machine must have a second by mid-horizon.
let secondSource (f: Facts) =
    let trap = Trap.declare f.Factory
    let deadline = f.Periods[f.Periods.Length / 2]

    let exposed =
        f.Biggest
        |> List.filter (fun j -> (f.TodayOf j).Length = 1 && Seq.length (f.Factory.RoutesOf j) > 1)
        |> List.truncate 3

    let sources (j: Job) =
        sum [ for r in f.Factory.RoutesOf j -> trap.QualifiedBy(j, r.Machine, deadline) ]

    trap.Robust
    |> Model.add (constraints "second source" { for j in exposed -> sources j >== 2 })

// Production: trial runs for a qualification take 5% of the machine's hours in that period.
let trialRuns (f: Facts) =
    let trap = Trap.declare f.Factory

    let busy (k: Machine) (t: Period) =
        trap.Load(k, t) + 0.05 * f.Factory.Capacity(k, t) * sum (trap.Z[All, k, t])

    let slots = List.allPairs f.Machines f.Periods

    trap.Robust
    |> Model.replace (constraints "2d" { for k, t in slots -> busy k t <== trap.Allowance(k, t) })
    |> Model.replace (constraints "2d limit" { for k, t in slots -> busy k t <== f.Factory.Capacity(k, t) })

// Finance: compare plans by their present value, at 2% interest a period.
let presentValue (f: Facts) =
    let trap = Trap.declare f.Factory

    let discounted (scenario: string) =
        sum [ for t in f.Periods -> trap.Cost(scenario, t) / pown 1.02 t.Index ]

    (trap.Robust, [ "nominal"; "worst" ])
    ||> List.fold (fun model scenario -> model |> Model.replaceObjective scenario (discounted scenario))

// Quality: a new qualification lapses unless it is used, so it runs a tenth of the job in every period from then on.
let keepCurrent (f: Facts) =
    let trap = Trap.declare f.Factory

    trap.Robust
    |> Model.add (
        constraints "keep current" {
            for r in f.Candidates do
                for t in f.Periods do
                    if f.HasDemand(r.Job, t) then
                        let least = ceil (0.1 * float (f.Factory.Demand(r.Job, t)))
                        trap.X[r.Job, r.Machine, t] >== least * trap.QualifiedBy(r.Job, r.Machine, t)
        }
    )

// Engineering: one engineer owns each part, and can qualify only one of its operations in a period.
let partEngineer (f: Facts) =
    let trap = Trap.declare f.Factory
    let jobsOf = f.Jobs |> List.groupBy partOf |> Map.ofList

    let projects (part: string) (t: Period) =
        sum [ for j in jobsOf[part] -> sum (trap.Z[j, All, t]) ]

    let diary = Seq.allPairs jobsOf.Keys f.Periods

    trap.Robust
    |> Model.add (constraints "engineer" { for part, t in diary -> projects part t <== 1 })

// ---- The work itself ----

// The foremen: no tiny lots; a machine that runs a job in a period makes at least a quarter of its demand.
let minimumLot (f: Facts) =
    let trap = Trap.declare f.Factory

    let lot (j: Job) (t: Period) =
        ceil (0.25 * float (f.Factory.Demand(j, t)))

    trap.Robust
    |> Model.add (constraints "lot" { for j, k, t in trap.X.Keys -> trap.X[j, k, t] >== lot j t * trap.S[j, k, t] })

// The tool shop: a magazine holds tools for the machine's own jobs and half its shared ones, and two to spare.
let toolMagazine (f: Facts) =
    let trap = Trap.declare f.Factory

    let places (k: Machine) (t: Period) =
        let due = f.TodayOn k |> List.filter (fun r -> f.HasDemand(r.Job, t))
        let own, shared = due |> List.partition (fun r -> (f.TodayOf r.Job).Length = 1)
        own.Length + shared.Length / 2 + 2

    trap.Robust
    |> Model.add (
        constraints "magazine" {
            for k in f.Machines do
                for t in f.Periods -> sum (trap.S[All, k, t]) <== places k t
        }
    )

// Risk management: of the biggest tenth of the jobs, those with several machines put at most 60% on any one.
let spreadRisk (f: Facts) =
    let trap = Trap.declare f.Factory

    let keyJobs =
        f.Biggest |> List.filter (fun j -> (f.TodayOf j).Length > 1) |> top 0.1

    trap.Robust
    |> Model.add (
        constraints "spread" {
            for j in keyJobs do
                for r in f.Factory.RoutesOf j do
                    for t in f.Periods do
                        if f.HasDemand(j, t) then
                            trap.X[j, r.Machine, t] <== ceil (0.6 * float (f.Factory.Demand(j, t)))
        }
    )

// Personnel: neighbouring machines share a crew in fours, which can man 65% of their hours, or their own jobs.
let sharedCrew (f: Facts) =
    let trap = Trap.declare f.Factory
    let cells = List.chunkBySize 4 f.Machines

    let manned (cell: Machine list) (t: Period) =
        let usual = cell |> List.sumBy (fun k -> 0.65 * f.Factory.Capacity(k, t))
        max usual (cell |> List.sumBy (fun k -> 1.05 * f.CaptiveHours(k, t)))

    trap.Robust
    |> Model.add (
        constraints "crew" {
            for c in 0 .. cells.Length - 1 do
                for t in f.Periods -> sum [ for k in cells[c] -> trap.Load(k, t) ] <== manned cells[c] t
        }
    )

// Production: a bottleneck may get up to two weekend shifts a period, each 5% more hours at a quarter of a usual cost.
let weekendShifts (f: Facts) =
    let trap = Trap.declare f.Factory

    let shifts =
        variables2 "shifts" (IntegerBetween(0.0, 2.0)) (List.allPairs f.Bottlenecks f.Periods)

    let weekdayLoad (k: Machine) (t: Period) =
        if List.contains k f.Bottlenecks then
            trap.Load(k, t) - 0.05 * f.Factory.Capacity(k, t) * shifts[k, t]
        else
            trap.Load(k, t)

    let slots = List.allPairs f.Machines f.Periods

    trap.Robust
    |> Model.replace (constraints "2d" { for k, t in slots -> weekdayLoad k t <== trap.Allowance(k, t) })
    |> Model.replace (constraints "2d limit" { for k, t in slots -> weekdayLoad k t <== f.Factory.Capacity(k, t) })
    |> Model.addToScenarios (ceil (f.UsualCost / 4.0) * sum (shifts[All, All]))

// Purchasing: up to 30% of a bottleneck's jobs may be bought in, at a usual qualification's cost for 200 hours.
let subcontract (f: Facts) =
    let trap = Trap.declare f.Factory

    let routes =
        f.Bottlenecks |> List.collect f.TodayOn |> List.distinctBy (fun r -> r.Job)

    let offers =
        [
            for r in routes do
                for t in f.Periods do
                    if f.HasDemand(r.Job, t) then
                        r.Job, t
        ]

    let bought = variables2 "bought" Integer offers

    let bill =
        sum [ for r in routes -> f.UsualCost / 200.0 * r.Hours * sum (bought[r.Job, All]) ]

    let supply (j: Job) (t: Period) =
        sum (trap.X[j, All, t]) + sum (bought[j, All].Where(fun u -> u = t))

    trap.Robust
    |> Model.replace (constraints "2a" { for j, t in trap.Demanded -> supply j t == f.Factory.Demand(j, t) })
    |> Model.add (constraints "bought" { for j, t in offers -> bought[j, t] <== 0.3 * float (f.Factory.Demand(j, t)) })
    |> Model.addToScenarios bill

// ---- Across periods ----

// Logistics: up to a fifth of a period's demand may be made in the period before, if the job runs then, and stored.
let buildAhead (f: Facts) =
    let trap = Trap.declare f.Factory
    let next (t: Period) = f.Periods[t.Index + 1]

    let storable =
        [
            for j, t in trap.Demanded do
                if t.Index + 1 < f.Periods.Length && f.HasDemand(j, next t) then
                    j, t
        ]

    let stock = variables2 "stock" Integer storable

    let room (j: Job) (t: Period) =
        if stock.Contains(j, t) then
            f.Factory.Demand(j, next t) / 5
        else
            0

    let stockAfter (j: Job) (index: int) =
        sum (stock[j, All].Where(fun t -> t.Index = index))

    let supply (j: Job) (t: Period) =
        sum (trap.X[j, All, t]) + stockAfter j (t.Index - 1) - stockAfter j t.Index

    let most (j: Job) (k: Machine) (t: Period) =
        (f.Factory.Demand(j, t) + room j t) * trap.S[j, k, t]

    trap.Robust
    |> Model.replace (constraints "2a" { for j, t in trap.Demanded -> supply j t == f.Factory.Demand(j, t) })
    |> Model.replace (constraints "2b" { for j, k, t in trap.X.Keys -> trap.X[j, k, t] <== most j k t })
    |> Model.add (constraints "store" { for j, t in storable -> stock[j, t] <== room j t })

// Maintenance: each bottleneck needs one overhaul, which takes 15% of a period's hours; one machine at a time.
let overhaul (f: Facts) =
    let trap = Trap.declare f.Factory
    let slots = List.allPairs f.Bottlenecks f.Periods
    let down = variables2 "down" Binary slots

    let busy (k: Machine) (t: Period) =
        trap.Load(k, t) + 0.15 * f.Factory.Capacity(k, t) * down[k, t]

    trap.Robust
    |> Model.add (constraints "overhaul once" { for k in f.Bottlenecks -> sum (down[k, All]) == 1 })
    |> Model.add (constraints "one at a time" { for t in f.Periods -> sum (down[All, t]) <== 1 })
    |> Model.add (constraints "overhaul load" { for k, t in slots -> busy k t <== trap.Allowance(k, t) })
    |> Model.add (constraints "overhaul limit" { for k, t in slots -> busy k t <== f.Factory.Capacity(k, t) })

// The planners: keep routings steady; from one period to the next a job starts on at most one further machine.
let steadyRouting (f: Facts) =
    let trap = Trap.declare f.Factory
    let before (t: Period) = f.Periods[t.Index - 1]
    let continues (j: Job, t: Period) = t.Index > 0 && f.HasDemand(j, before t)

    let steps =
        [
            for j, k, t in trap.S.Keys do
                if continues (j, t) then
                    j, k, t
        ]

    let starts = variables3 "starts" Binary steps

    trap.Robust
    |> Model.add (
        constraints "start" { for j, k, t in steps -> starts[j, k, t] >== trap.S[j, k, t] - trap.S[j, k, before t] }
    )
    |> Model.add (
        constraints "steady" { for j, t in Seq.filter continues trap.Demanded -> sum (starts[j, All, t]) <== 1 }
    )

// Management: the plan must also cope, within capacity, if the worst bottleneck loses 40% of its hours mid-horizon.
let breakdown (f: Facts) =
    let trap = Trap.declare f.Factory

    let hoursLeft (k: Machine) (t: Period) =
        let lost = k = f.Bottlenecks.Head && t.Index >= f.Periods.Length / 2
        f.Factory.Capacity(k, t) * (if lost then 0.6 else 1.0)

    let broken =
        trap.Under("breakdown", f.Factory.WithCapacity(fun k t -> hoursLeft k t))

    trap.Robust |> Trap.alsoFit broken

// ---- Further objectives ----

// The energy manager: also show the trade-off with total machine hours, since slow routes waste power.
let machineHours (f: Facts) =
    let trap = Trap.declare f.Factory

    let total =
        sum
            [
                for k in f.Machines do
                    for t in f.Periods -> trap.Load(k, t)
            ]

    trap.Robust |> Model.minimise "hours" total

// The works council: also keep down how many machines are ever above their threshold.
let overloadedMachines (f: Facts) =
    let trap = Trap.declare f.Factory
    let over = variables "over" Binary f.Machines
    let slots = List.allPairs f.Machines f.Periods

    let allowed (k: Machine) (t: Period) =
        let threshold = f.Factory.Threshold k
        f.Factory.Capacity(k, t) * (threshold + (1.0 - threshold) * over[k])

    trap.Robust
    |> Model.add (constraints "over" { for k, t in slots -> trap.Load(k, t) <== allowed k t })
    |> Model.minimise "overloaded" (sum (over[All]))

let changes: (string * (Facts -> Model)) list =
    [
        "none", fun f -> (Trap.declare f.Factory).Robust
        "rolling-budget", rollingBudget
        "lead-time", leadTime
        "calibration-fee", calibrationFee
        "second-source", secondSource
        "trial-runs", trialRuns
        "present-value", presentValue
        "keep-current", keepCurrent
        "part-engineer", partEngineer
        "minimum-lot", minimumLot
        "tool-magazine", toolMagazine
        "spread-risk", spreadRisk
        "shared-crew", sharedCrew
        "weekend-shifts", weekendShifts
        "subcontract", subcontract
        "build-ahead", buildAhead
        "overhaul", overhaul
        "steady-routing", steadyRouting
        "breakdown", breakdown
        "machine-hours", machineHours
        "overloaded-machines", overloadedMachines
    ]

let kinds = changes |> List.map fst |> String.concat ", "
let kind = Setting.text "kind" "none" $"the change to make: one of {kinds}"

let build (input: Input) : Model =
    match changes |> List.tryFind (fun (name, _) -> name = input.Get kind) with
    | Some(_, change) -> change (Facts input.Factory)
    | None -> failwith $"There is no kind '{input.Get kind}'. The kinds are {kinds}."

let variant =
    Variant.define "One of twenty changes that a factory might ask for." [ kind ] build

Variant.run variant
