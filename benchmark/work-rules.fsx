// Twenty rules on the work, which a model wrote as an analyst from the manual alone. The suite work-rules runs each on a
// job shop, by --set kind=NAME.
// The rules stay in one file, as they were written before any was tried.
// fsharplint:disable MaxLinesInFile
#r "../.build/Trap.Engine.dll"
#r "../.build/Trap.Dsl.dll"

open Trap.Engine
open Trap.Dsl

let kind = Setting.text "kind" "ramp" "the rule to add"

let build (input: Input) : Model =
    let factory: Factory = input.Factory
    let trap = Trap.declare factory

    let jobs, machines, periods =
        List.ofSeq factory.Jobs, List.ofSeq factory.Machines, List.ofSeq factory.Periods

    let routes = List.ofSeq factory.Routes
    let slots = List.allPairs machines periods

    let orders =
        List.allPairs jobs periods
        |> List.filter (fun (j, t) -> factory.Demand(j, t) > 0)

    // What the data say, before any planning.
    let table (keys: 'k list) (f: 'k -> 'v) =
        let values = dict [ for key in keys -> key, f key ]
        fun key -> values[key]

    let median (values: float list) =
        if values.IsEmpty then
            1.0
        else
            (List.sort values)[values.Length / 2]

    let demand (j: Job) (t: Period) = float (factory.Demand(j, t))
    let cap (k: Machine) (t: Period) : float = factory.Capacity(k, t)
    let meanCap = table machines (fun k -> periods |> List.averageBy (cap k))
    let routesOf = table jobs (fun j -> List.ofSeq (factory.RoutesOf j))

    let today =
        table jobs (fun j ->
            routesOf j
            |> List.filter (fun r -> r.Qualified)
            |> List.sortBy (fun r -> r.Hours))

    let todayOn =
        table machines (fun k -> routes |> List.filter (fun r -> r.Qualified && r.Machine = k))

    let captiveOn =
        table machines (fun k -> todayOn k |> List.filter (fun r -> (today r.Job).Length = 1))
    // Hours of the jobs that only this machine can do today; and its hours if all jobs are shared evenly.
    let captive =
        table slots (fun (k, t) -> captiveOn k |> List.sumBy (fun r -> r.Hours * demand r.Job t))

    let even =
        table slots (fun (k, t) ->
            todayOn k
            |> List.sumBy (fun r -> r.Hours * demand r.Job t / float (today r.Job).Length))
    // A bottleneck's captive work alone passes its threshold in some period. The other machines are calm.
    let isCalm =
        table machines (fun k ->
            periods
            |> List.forall (fun t -> captive (k, t) <= factory.Threshold k * cap k t))

    let calm = machines |> List.filter isCalm

    let calmRoutes (j: Job) =
        today j |> List.filter (fun r -> isCalm r.Machine)

    let fastest (j: Job) =
        if (routesOf j).IsEmpty then
            0.0
        else
            routesOf j |> List.map (fun r -> r.Hours) |> List.min

    let size = table jobs (fun j -> fastest j * List.sumBy (demand j) periods)
    // The money unit: a typical qualification.
    let fee =
        median
            [
                for r in routes do
                    if not r.Qualified then
                        float (Seq.head r.Costs)
            ]

    // A cell is a group of machines that routes connect.
    let cells: Machine list list =
        jobs
        |> List.fold
            (fun (groups: Machine list list) j ->
                let mine = routesOf j |> List.map (fun r -> r.Machine)

                let hit, rest =
                    groups |> List.partition (List.exists (fun k -> List.contains k mine))

                if hit.IsEmpty then rest else List.concat hit :: rest)
            [ for k in machines -> [ k ] ]
        |> List.map (List.sortBy (fun k -> k.Index))
        |> List.sortBy (fun cell -> cell.Head.Index)

    let cellIds = [ 0 .. cells.Length - 1 ]
    let load (k: Machine) (t: Period) = trap.Load(k, t)

    let pieces (j: Job) (k: Machine) (t: Period) =
        if demand j t > 0.0 && routesOf j |> List.exists (fun r -> r.Machine = k) then
            sum [ 1.0 * trap.X[j, k, t] ]
        else
            Expr.Of 0.0

    // Few qualifications can be ready in the first periods, so the sharper rules start later.
    let settled = periods |> List.skip (periods.Length / 3)
    let model = trap.Robust

    match input.Get kind with
    // A calm machine's load (calm: the jobs that only it can do never pass its threshold) changes between periods by
    // at most 20% of its hours, or by the swing in those jobs if that is more.
    | "ramp" ->
        let step (k: Machine) (a: Period) (b: Period) =
            max (0.2 * meanCap k) (abs (captive (k, b) - captive (k, a)))
            + abs (cap k b - cap k a)

        model
        |> Model.add (
            constraints "ramp up" {
                for k in calm do
                    for a, b in List.pairwise periods -> load k b - load k a <== step k a b
            }
        )
        |> Model.add (
            constraints "ramp down" {
                for k in calm do
                    for a, b in List.pairwise periods -> load k a - load k b <== step k a b
            }
        )

    // A machine needs a service, which takes 3% of a period's hours, for every 1.5 periods' worth of cumulative
    // running hours, and it may be done early.
    | "service" ->
        let services = variables2 "services" Integer slots

        model
        |> Model.add (
            constraints "service due" {
                for k, t in slots do
                    let soFar = periods |> List.take (t.Index + 1)

                    yield
                        sum [ for u in soFar -> load k u ]
                        <== 1.5 * meanCap k * (sum [ for u in soFar -> 1.0 * services[k, u] ] + 1.0)
            }
        )
        |> Model.replace (
            constraints "2d" {
                for k, t in slots -> load k t + 0.03 * meanCap k * services[k, t] <== trap.Allowance(k, t)
            }
        )

    // A machine's tool magazine holds only so many jobs in a period: its even share of today's jobs plus one, and at
    // least the shop's average.
    | "magazine" ->
        let usual = ceil (float jobs.Length / float machines.Length)

        let room (k: Machine) =
            max usual (ceil (todayOn k |> List.sumBy (fun r -> 1.0 / float (today r.Job).Length)) + 1.0)

        model
        |> Model.add (constraints "magazine" { for k, t in slots -> sum (trap.S[All, k, t]) <== room k })

    // No machine makes more than 75% of a period's demand for a job that has two calm machines qualified today.
    | "max-share" ->
        model
        |> Model.add (
            constraints "max share" {
                for j, t in orders do
                    if factory.Tau >= 2 && (calmRoutes j).Length >= 2 then
                        for r in routesOf j -> pieces j r.Machine t <== ceil (0.75 * demand j t)
            }
        )

    // Each cell pays for whole operators, each covering 30% of a machine's hours, at 5% of a median qualification a
    // period and 10% for each hire.
    | "operators" ->
        let crew = variables2 "crew" Integer (List.allPairs cellIds periods)
        let hired = variables2 "hired" Continuous (List.allPairs cellIds periods.Tail)

        model
        |> Model.add (
            constraints "manning" {
                for c, t in List.allPairs cellIds periods ->
                    sum [ for k in cells[c] -> load k t ]
                    <== 0.3 * List.averageBy meanCap cells[c] * crew[c, t]
            }
        )
        |> Model.add (
            constraints "hiring" {
                for c in cellIds do
                    for a, b in List.pairwise periods -> crew[c, b] - crew[c, a] <== hired[c, b]
            }
        )
        |> Model.addToScenarios (0.05 * fee * sum (crew[All, All]) + 0.1 * fee * sum (hired[All, All]))

    // The highest period's power use (machine hours weighted 1, 1.25 or 1.5) above a contract at 90% of today's mean
    // is charged, at a median qualification for each 2%.
    | "peak-power" ->
        // The input has no power ratings: machines draw 1, 1.25 and 1.5 units in turn.
        let draw (k: Machine) = 1.0 + 0.25 * float (k.Index % 3)

        let contract =
            0.9
            * (periods
               |> List.averageBy (fun t -> machines |> List.sumBy (fun k -> draw k * even (k, t))))

        let above = variable "power above contract" Continuous

        model
        |> Model.add (
            constraints "power" {
                for t in periods -> sum [ for k in machines -> draw k * load k t ] <== above + contract
            }
        )
        |> Model.addToScenarios (fee / (0.02 * max 1.0 contract) * above)

    // One machine in each cell runs on either oil or emulsion in a period, so its movable jobs of the two kinds cannot
    // share that period.
    | "coolant" ->
        // Only jobs with a second calm machine are affected, on one machine of each cell.
        let movable (k: Machine) =
            [
                for r in todayOn k do
                    if (calmRoutes r.Job).Length >= 2 then
                        r.Job
            ]

        let chosen =
            [
                for cell in cells do
                    yield!
                        cell
                        |> List.filter (fun k -> isCalm k && (movable k).Length >= 2)
                        |> List.sortByDescending (fun k -> (movable k).Length)
                        |> List.truncate 1
            ]

        let oil = variables2 "oil" Binary (List.allPairs chosen periods)

        model
        |> Model.add (
            constraints "coolant" {
                for k, t in List.allPairs chosen periods do
                    for i, j in List.indexed (movable k |> List.sortBy size) do
                        if demand j t > 0.0 then
                            yield
                                (if i % 2 = 0 then
                                     trap.S[j, k, t] <== oil[k, t]
                                 else
                                     trap.S[j, k, t] + oil[k, t] <== 1)
            }
        )

    // Each calm machine has exactly one overhaul period, in which its load is at most 40% (or 5 points above its
    // lightest captive load), and the fitters manage only a few in a period (3 in job-shop).
    | "overhaul" ->
        let down = variables2 "overhaul" Binary (List.allPairs calm periods)

        let left (k: Machine) =
            max 0.4 (0.05 + List.min [ for t in periods -> captive (k, t) / max 1.0 (cap k t) ])
            |> min 1.0

        model
        |> Model.add (constraints "one overhaul" { for k in calm -> sum (down[k, All]) == 1 })
        |> Model.add (
            constraints "overhaul hours" {
                for k, t in List.allPairs calm periods -> load k t + (1.0 - left k) * cap k t * down[k, t] <== cap k t
            }
        )
        |> Model.add (
            constraints "fitters" {
                for t in periods -> sum (down[All, t]) <== ceil (float calm.Length / float periods.Length) + 1.0
            }
        )

    // Some pairs of mating jobs are shared among the machines in exactly the same proportions in each period.
    | "mates" ->
        // Jobs that have the same calm machine as their best calm one, and a further machine in common.
        let flexible =
            jobs
            |> List.filter (fun j -> (today j).Length >= 2 && not (calmRoutes j).IsEmpty)
            |> List.sortBy size

        let common (a: Job) (b: Job) =
            today a
            |> List.filter (fun r -> today b |> List.exists (fun q -> q.Machine = r.Machine))

        let pairs =
            [
                for _, group in flexible |> List.groupBy (fun j -> (calmRoutes j).Head.Machine) do
                    yield!
                        List.allPairs group group
                        |> List.filter (fun (a, b) -> a.Index < b.Index && (common a b).Length >= 2)
                        |> List.sortBy (fun (a, b) -> size a + size b)
                        |> List.truncate 1
            ]

        model
        |> Model.add (
            constraints "mates" {
                for a, b in pairs do
                    for t in periods do
                        if demand a t > 0.0 && demand b t > 0.0 then
                            for k in routesOf a @ routesOf b |> List.map (fun r -> r.Machine) |> List.distinct ->
                                demand b t * pieces a k t == demand a t * pieces b k t
            }
        )

    // After the first third of the horizon, the two calm machines of each cell that share most work stay within 10
    // points of load of each other, plus any gap that their shared work cannot close.
    | "balance" ->
        let shared (a: Machine) (b: Machine) (t: Period) =
            todayOn a
            |> List.sumBy (fun r ->
                if today r.Job |> List.exists (fun q -> q.Machine = b) then
                    r.Hours * demand r.Job t
                else
                    0.0)

        let pairs =
            [
                for cell in cells do
                    let free = List.filter isCalm cell

                    yield!
                        List.allPairs free free
                        |> List.filter (fun (a, b) -> a.Index < b.Index)
                        |> List.sortByDescending (fun (a, b) -> List.sumBy (shared a b) periods)
                        |> List.truncate 1
            ]

        model
        |> Model.add (
            constraints "balance" {
                for p, q in pairs do
                    for a, b in [ p, q; q, p ] do
                        for t in settled do
                            if cap a t > 0.0 && cap b t > 0.0 then
                                let forced = captive (a, t) / cap a t - (captive (b, t) + shared b a t) / cap b t
                                yield load a t / cap a t - load b t / cap b t <== 0.1 + max 0.0 forced
            }
        )

    // Each machine beyond the first that a job uses in a period adds two pieces for destructive testing to its demand.
    | "test-piece" ->
        model
        |> Model.replace (
            constraints "2a" {
                for j, t in orders -> sum (trap.X[j, All, t]) == 2.0 * sum (trap.S[j, All, t]) + (demand j t - 2.0)
            }
        )

    // Once for each job, a period's whole order of at most median hours may be declined, for a penalty of a quarter of
    // a median qualification at median size.
    | "decline" ->
        let hours (j: Job, t: Period) = fastest j * demand j t
        let typical = median (List.map hours orders)
        let small = orders |> List.filter (fun order -> hours order <= typical)
        let declined = variables2 "declined" Binary small

        model
        |> Model.replace (
            constraints "2a" {
                for j, t in orders ->
                    if hours (j, t) <= typical then
                        sum (trap.X[j, All, t]) + demand j t * declined[j, t] == demand j t
                    else
                        sum (trap.X[j, All, t]) == demand j t
            }
        )
        |> Model.add (
            constraints "one refusal" {
                for j in small |> List.map fst |> List.distinct -> sum (declined[j, All]) <== 1
            }
        )
        |> Model.addToScenarios (
            sum
                [
                    for j, t in small -> round (0.25 * fee * hours (j, t) / typical * 100.0) / 100.0 * declined[j, t]
                ]
        )

    // All pieces from newly qualified routes pass one measuring room, whose limit in a period is the estimated peak
    // number that must move to bring captive work down to the thresholds.
    | "inspection" ->
        // The pieces that must move to bring each machine's captive work down to its threshold, and those of new jobs.
        let need (t: Period) =
            List.sum
                [
                    for k in machines do
                        let over = captive (k, t) - factory.Threshold k * cap k t

                        if over > 0.0 then
                            yield over / captive (k, t) * (captiveOn k |> List.sumBy (fun r -> demand r.Job t))
                    for j in jobs do
                        if (today j).IsEmpty then
                            yield demand j t
                ]

        let limit = ceil (periods |> List.map need |> List.max)

        model
        |> Model.add (
            constraints "inspection" {
                for t in periods ->
                    sum
                        [
                            for r in routes do
                                if not r.Qualified then
                                    pieces r.Job r.Machine t
                        ]
                    <== limit
            }
        )

    // Each calm machine that is qualified today for a job with several machines makes at least 10% of that job's
    // demand in any three periods in a row.
    | "recency" ->
        model
        |> Model.add (
            constraints "recency" {
                for j in jobs do
                    if (today j).Length >= 2 && (today j).Length <= factory.Tau then
                        for r in calmRoutes j do
                            for first in 0 .. periods.Length - 3 do
                                let window = periods[first .. first + 2]
                                let least = floor (0.1 * List.sumBy (demand j) window)

                                if least > 0.0 then
                                    yield sum [ for t in window -> pieces j r.Machine t ] >== least
            }
        )

    // After the first third of the horizon, no machine runs hot (over a quarter of the way from threshold to capacity,
    // 85% in job-shop) in two periods in a row.
    | "cooldown" ->
        let hot = variables2 "hot" Binary (List.allPairs machines settled)

        let warm (k: Machine) =
            factory.Threshold k + 0.25 * (1.0 - factory.Threshold k)

        model
        |> Model.add (
            constraints "hot" {
                for k, t in List.allPairs machines settled ->
                    load k t <== (1.0 - warm k) * cap k t * hot[k, t] + warm k * cap k t
            }
        )
        |> Model.add (
            constraints "cooldown" {
                for k in machines do
                    for a, b in List.pairwise settled -> hot[k, a] + hot[k, b] <== 1
            }
        )

    // In a period, at most as many jobs are split between machines as there are bottlenecks and cells together.
    | "split-budget" ->
        let split = variables2 "split" Binary orders
        let most = machines.Length - calm.Length + cells.Length

        model
        |> Model.add (
            constraints "is split" {
                for j, t in orders -> sum (trap.S[j, All, t]) <== float (factory.Tau - 1) * split[j, t] + 1.0
            }
        )
        |> Model.add (constraints "split budget" { for t in periods -> sum (split[All, t]) <== most })

    // A job may use its slower machines of today only in periods when its fastest one is loaded to at least 85% of its
    // threshold.
    | "overflow" ->
        let flexible = jobs |> List.filter (fun j -> (today j).Length >= 2)
        let homes = flexible |> List.map (fun j -> (today j).Head.Machine) |> List.distinct
        let busy = variables2 "busy" Binary (List.allPairs homes periods)

        model
        |> Model.add (
            constraints "is busy" {
                for k, t in List.allPairs homes periods ->
                    load k t >== 0.85 * factory.Threshold k * cap k t * busy[k, t]
            }
        )
        |> Model.add (
            constraints "overflow" {
                for j, t in orders do
                    if (today j).Length >= 2 then
                        for r in (today j).Tail -> trap.S[j, r.Machine, t] <== busy[(today j).Head.Machine, t]
            }
        )

    // A machine may bank unused allowance, up to 10% of a period's hours, and draw on it later, but never passes its
    // real capacity.
    | "hour-bank" ->
        let saved = variables2 "saved" Continuous slots
        let drawn = variables2 "drawn" Continuous slots
        let bank = variables2 "bank" Continuous slots

        model
        |> Model.add (
            constraints "bank balance" {
                for k, t in slots ->
                    let before =
                        if t.Index = 0 then
                            Expr.Of 0.0
                        else
                            1.0 * bank[k, periods[t.Index - 1]]

                    bank[k, t] == before + saved[k, t] - drawn[k, t]
            }
        )
        |> Model.add (constraints "bank size" { for k, t in slots -> bank[k, t] <== 0.1 * meanCap k })
        |> Model.add (constraints "real hours" { for k, t in slots -> load k t <== cap k t })
        |> Model.replace (
            constraints "2d" { for k, t in slots -> load k t + saved[k, t] - drawn[k, t] <== trap.Allowance(k, t) }
        )

    // 3% of a machine's hours of work come back to it as rework in the next period.
    | "rework" ->
        model
        |> Model.replace (
            constraints "2d" {
                for k, t in slots ->
                    let back =
                        if t.Index = 0 then
                            Expr.Of 0.0
                        else
                            0.03 * load k periods[t.Index - 1]

                    load k t + back <== trap.Allowance(k, t)
            }
        )

    // The least used machine of each cell forfeits a rebate worth a median qualification unless its load over the
    // horizon is 20 points above today's.
    | "lease" ->
        // The least used machine of each cell is leased, with a bonus if it is used enough.
        let used (k: Machine) =
            periods |> List.sumBy (fun t -> even (k, t))

        let leased =
            [
                for cell in cells do
                    if cell.Length >= 2 then
                        List.minBy used cell
            ]

        let earned = variables "rebate earned" Binary leased

        let target (k: Machine) =
            used k + 0.2 * List.sumBy (cap k) periods

        model
        |> Model.add (
            constraints "lease" { for k in leased -> sum [ for t in periods -> load k t ] >== target k * earned[k] }
        )
        |> Model.addToScenarios (sum [ for k in leased -> fee * (Expr.Of 1.0 - earned[k]) ])

    | other -> failwith $"There is no kind '{other}'."

Variant.run (Variant.define "One of twenty rules on the work." [ kind ] build)
