// Twenty more rules on the work, written in the same way as those of work-rules.fsx. The suite more-work-rules
// runs them.
// The rules stay in one file, as they were written before any was tried.
// fsharplint:disable MaxLinesInFile
#r "../.build/Trap.Engine.dll"
#r "../.build/Trap.Dsl.dll"

open Trap.Engine
open Trap.Dsl

let kind = Setting.text "kind" "lead-machine" "the rule to apply"

let build (f: Factory) (name: string) =
    let trap = Trap.declare f

    let jobs, machines, periods =
        List.ofSeq f.Jobs, List.ofSeq f.Machines, List.ofSeq f.Periods

    let places = List.allPairs machines periods
    // The first periods need every qualification just to fit, so most hard rules start later.
    let isLate (t: Period) = t.Index >= periods.Length / 3
    let late = List.filter isLate periods
    let routes (j: Job) = List.ofSeq (f.RoutesOf j)

    let today (j: Job) =
        routes j |> List.filter (fun r -> r.Qualified)

    let fresh (j: Job) =
        routes j |> List.filter (fun r -> not r.Qualified)

    let on =
        dict
            [
                for k in machines ->
                    k,
                    [
                        for r in f.Routes do
                            if r.Machine = k then
                                r
                    ]
            ]

    let d (j: Job) (t: Period) = float (f.Demand(j, t))
    let cap (k: Machine) (t: Period) = float (f.Capacity(k, t))
    let has (r: Route) (t: Period) = trap.X.Contains(r.Job, r.Machine, t)

    let x (r: Route) (t: Period) =
        sum
            [
                if has r t then
                    1.0 * trap.X[r.Job, r.Machine, t]
            ]

    let s (r: Route) (t: Period) =
        sum
            [
                if has r t then
                    1.0 * trap.S[r.Job, r.Machine, t]
            ]

    let work (r: Route) (t: Period) = r.Hours * x r t
    let made (j: Job) (t: Period) = sum [ for r in routes j -> x r t ]
    let moved (j: Job) (t: Period) = sum [ for r in fresh j -> x r t ]

    let active (j: Job) (ts: Period list) =
        ts |> List.filter (fun t -> d j t > 0.0)

    let demanded =
        [
            for j in jobs do
                for t in active j periods -> j, t
        ]

    let total (j: Job) = periods |> List.sumBy (d j)

    let pieceHours (j: Job) =
        (if (today j).IsEmpty then routes j else today j)
        |> List.averageBy (fun r -> r.Hours)

    let size (j: Job) = total j * pieceHours j
    let median (values: float list) = (List.sort values)[values.Length / 2]

    let price =
        median
            [
                for r in f.Routes do
                    if not r.Qualified then
                        float (trap.Costs "nominal").[r.Job, r.Machine]
            ]

    let meanCap = places |> List.averageBy (fun (k, t) -> cap k t)
    let captiveRoute (r: Route) = r.Qualified && (today r.Job).Length = 1

    let captive (k: Machine) (t: Period) =
        on[k] |> List.filter captiveRoute |> List.sumBy (fun r -> r.Hours * d r.Job t)

    let calm =
        machines
        |> List.filter (fun k -> periods |> List.forall (fun t -> captive k t <= f.Threshold k * cap k t))

    let isCalm (k: Machine) = List.contains k calm

    let calmToday (j: Job) =
        today j |> List.filter (fun r -> isCalm r.Machine)

    let easy = jobs |> List.filter (fun j -> (calmToday j).Length >= 2)

    let cells =
        jobs
        |> List.fold
            (fun (groups: Set<int> list) j ->
                let mine = set [ for r in routes j -> r.Machine.Index ]

                let touched, rest =
                    groups |> List.partition (fun g -> not (Set.intersect g mine).IsEmpty)

                Set.unionMany (mine :: touched) :: rest)
            []
        |> List.filter (fun g -> not g.IsEmpty)
        |> List.sortBy Set.minElement
        |> List.map (fun g -> [ for i in g -> machines[i] ])

    let cellIds = [ 0 .. cells.Length - 1 ]

    let inCell (c: int) (j: Job) =
        routes j |> List.exists (fun r -> List.contains r.Machine cells[c])

    let pairsOf (js: Job list) =
        [
            for p in List.chunkBySize 2 js do
                if p.Length = 2 then
                    p[0], p[1]
        ]

    let withLoad (extra: Machine -> Period -> Expr) model =
        model
        |> Model.replace (
            constraints "2d" { for k, t in places -> trap.Load(k, t) + extra k t <== trap.Allowance(k, t) }
        )

    let withDemand (extra: Job -> Period -> Expr) model =
        model
        |> Model.replace (constraints "2a" { for j, t in demanded -> made j t == extra j t + d j t })

    let zero = Expr.Of 0.0

    match name with
    // After the first third of the horizon, paired easy jobs of a cell (easy: two calm machines qualified today; calm:
    // the jobs that only it can do never pass its threshold) share two fixtures, so together they use at most two
    // machines in a period.
    | "shared-fixture" ->
        let pairs =
            [
                for c in cellIds do
                    yield! pairsOf (easy |> List.filter (inCell c))
            ]

        let keys =
            [
                for a, b in pairs do
                    for k in List.distinct [ for r in routes a @ routes b -> r.Machine ] do
                        for t in late -> a, k, t
            ]

        let mounted = variables3 "mounted" Binary keys

        let uses =
            [
                for a, b in pairs do
                    for r in routes a @ routes b do
                        for t in late do
                            if has r t then
                                a, r.Job, r.Machine, t
            ]

        trap.Robust
        |> Model.add (constraints "needs fixture" { for a, j, k, t in uses -> trap.S[j, k, t] <== mounted[a, k, t] })
        |> Model.add (
            constraints "two fixtures" {
                for a, t in List.allPairs (List.map fst pairs) late -> sum (mounted[a, All, t]) <== 2
            }
        )

    // After the first third, a calm machine's work other than its captive jobs is either nothing or at least 25% of
    // its hours in a period.
    | "campaign" ->
        let keys = List.allPairs calm late
        let opened = variables2 "campaign" Binary keys

        let guest (k: Machine) (t: Period) =
            sum
                [
                    for r in on[k] do
                        if not (captiveRoute r) then
                            work r t
                ]

        trap.Robust
        |> Model.add (constraints "campaign least" { for k, t in keys -> guest k t >== 0.25 * cap k t * opened[k, t] })
        |> Model.add (constraints "campaign open" { for k, t in keys -> guest k t <== cap k t * opened[k, t] })

    // After the first third, each order of at most half a machine's period, of a job with several machines today, has
    // one lead machine that makes at least 70% of it.
    | "lead-machine" ->
        // Orders of over half a machine's period are exempt.
        let orders =
            demanded
            |> List.filter (fun (j, t) -> isLate t && d j t * pieceHours j <= 0.5 * meanCap && (today j).Length > 1)

        let keys =
            [
                for j, t in orders do
                    for r in routes j do
                        if has r t then
                            j, r.Machine, t
            ]

        let lead = variables3 "lead" Binary keys

        trap.Robust
        |> Model.add (constraints "one lead" { for j, t in orders -> sum (lead[j, All, t]) == 1 })
        |> Model.add (
            constraints "lead share" { for j, k, t in keys -> trap.X[j, k, t] >== ceil (0.7 * d j t) * lead[j, k, t] }
        )

    // The largest fifth of the jobs buy whole tool sets for each machine that they use, each lasting a quarter of the
    // job's total pieces and costing 5% of a median qualification.
    | "tool-sets" ->
        let big = jobs |> List.sortByDescending size |> List.take (jobs.Length / 5)

        let keys =
            [
                for j in big do
                    for r in routes j -> j, r.Machine
            ]

        let sets = variables2 "tool sets" (IntegerBetween(0.0, 4.0)) keys

        trap.Robust
        |> Model.add (
            constraints "tool life" {
                for j, k in keys -> sum (trap.X[j, k, All]) <== ceil (total j / 4.0) * sets[j, k]
            }
        )
        |> Model.addToScenarios (round (0.05 * price) * sum (sets[All, All]))

    // After the first quarter, a route makes at most 40% of the job's demand in the period in which it is qualified.
    | "run-in" ->
        let keys =
            [
                for j, t in demanded do
                    if t.Index >= periods.Length / 4 then
                        for r in fresh j do
                            if has r t then
                                j, r.Machine, t
            ]

        trap.Robust
        |> Model.add (
            constraints "run-in" {
                for j, k, t in keys ->
                    trap.X[j, k, t]
                    <== ceil (0.4 * d j t) * trap.QualifiedBy(j, k, t)
                        + (d j t - ceil (0.4 * d j t)) * trap.QualifiedBy(j, k, periods[t.Index - 1])
            }
        )

    // The shop's machine hours in each three periods above those of today's even split need permits, at a median
    // qualification per machine-period of hours for the first 1% and three times that beyond.
    | "carbon" ->
        let quarters = List.chunkBySize 3 periods
        let ids = [ 0 .. quarters.Length - 1 ]

        let free (q: int) =
            List.sum
                [
                    for t in quarters[q] do
                        for j in jobs -> d j t * pieceHours j
                ]

        let cheap, dear =
            variables "cheap permits" Continuous ids, variables "dear permits" Continuous ids

        trap.Robust
        |> Model.add (
            constraints "permits" {
                for q in ids ->
                    sum [ for k, t in List.allPairs machines quarters[q] -> trap.Load(k, t) ]
                    <== cheap[q] + dear[q] + free q
            }
        )
        |> Model.add (constraints "cheap permits limit" { for q in ids -> cheap[q] <== 0.01 * free q })
        |> Model.addToScenarios (price / meanCap * (sum (cheap[All]) + 3.0 * sum (dear[All])))

    // Up to 25% of an order of each cell's three largest jobs without a calm machine may be met by extra pieces of a
    // paired easy job, at 1/500 of a median qualification a piece.
    | "substitute" ->
        let stuck (c: int) =
            jobs
            |> List.filter (fun j -> inCell c j && (calmToday j).IsEmpty)
            |> List.sortByDescending size

        let spare (c: int) =
            easy |> List.filter (inCell c) |> List.sortByDescending total

        let pairs =
            [
                for c in cellIds do
                    yield! Seq.zip (stuck c) (spare c) |> Seq.truncate 3
            ]

        let keys =
            [
                for a, b in pairs do
                    for t in periods do
                        if d a t > 0.0 && d b t > 0.0 then
                            a, b, t
            ]

        let swap = variables3 "substituted" Integer keys

        trap.Robust
        |> withDemand (fun j t ->
            sum
                [
                    for a, b, u in keys do
                        if u = t && (a = j || b = j) then
                            (if a = j then -1.0 else 1.0) * swap[a, b, u]
                ])
        |> Model.add (
            constraints "substitute most" {
                for a, b, t in keys -> swap[a, b, t] <== floor (min (0.25 * d a t) (d b t))
            }
        )
        |> Model.addToScenarios (round (price / 500.0) * sum (swap[All, All, All]))

    // Each easy job makes one extra lot of spares, half its mean demand, in exactly one period after the first third,
    // and the store takes only an even share of those lots plus one in a period.
    | "spares" ->
        let lot (j: Job) =
            ceil (0.5 * total j / float periods.Length)

        let keys =
            [
                for j in easy do
                    for t in active j late do
                        if d j t >= lot j then
                            j, t
            ]

        let run = variables2 "spares run" Binary keys

        trap.Robust
        |> withDemand (fun j t -> if run.Contains(j, t) then lot j * run[j, t] else zero)
        |> Model.add (
            constraints "spares once" { for j in List.distinct (List.map fst keys) -> sum (run[j, All]) == 1 }
        )
        |> Model.add (
            constraints "spares store" {
                for t in List.distinct (List.map snd keys) ->
                    sum (run[All, t]) <== ceil (float easy.Length / float late.Length) + 1.0
            }
        )

    // After the first third, a machine loses to queueing 0.1 hour for each hour between 60% and 80% of its hours and
    // 0.3 for each beyond, which count as load.
    | "congestion" ->
        let keys = List.allPairs machines late
        let lost = variables2 "lost hours" Continuous keys

        trap.Robust
        |> Model.add (
            constraints "queueing" { for k, t in keys -> lost[k, t] >== 0.1 * (trap.Load(k, t) - 0.6 * cap k t) }
        )
        |> Model.add (
            constraints "jam" {
                for k, t in keys -> lost[k, t] >== 0.3 * (trap.Load(k, t) - 0.8 * cap k t) + 0.02 * cap k t
            }
        )
        |> withLoad (fun k t -> if isLate t then 1.0 * lost[k, t] else zero)

    // After the first third, each cell's calm machine with most jobs is booked for each job in whole 16-hour days, and
    // the booked hours count as its load.
    | "booked-days" ->
        let chosen =
            [
                for cell in cells do
                    yield!
                        cell
                        |> List.filter isCalm
                        |> List.sortByDescending (fun k -> on[k] |> List.filter (fun r -> r.Qualified) |> List.length)
                        |> List.truncate 1
            ]

        let keys =
            [
                for k in chosen do
                    for r in on[k] do
                        for t in late do
                            if has r t then
                                r.Job, k, t
            ]

        let days = variables3 "days" Integer keys

        trap.Robust
        |> Model.add (
            constraints "booked" { for j, k, t in keys -> trap.Hours[j, k] * trap.X[j, k, t] <== 16 * days[j, k, t] }
        )
        |> withLoad (fun k t ->
            if isLate t && List.contains k chosen then
                16 * sum (days[All, k, t]) - trap.Load(k, t)
            else
                zero)

    // After the first third, an easy job that is split is split equally, to within one piece, among the machines in
    // use.
    | "even-split" ->
        let orders =
            [
                for j in easy do
                    for t in active j late -> j, t
            ]

        let level = variables2 "even lot" Continuous orders

        let keys =
            [
                for j, t in orders do
                    for r in routes j do
                        if has r t then
                            j, r.Machine, t
            ]

        trap.Robust
        |> Model.add (constraints "even most" { for j, k, t in keys -> trap.X[j, k, t] <== level[j, t] + 1 })
        |> Model.add (
            constraints "even least" {
                for j, k, t in keys -> trap.X[j, k, t] >== level[j, t] + d j t * trap.S[j, k, t] - d j t
            }
        )

    // After the first third, an easy job never runs on the same machine in four periods in a row.
    | "rotation" ->
        let keys =
            [
                for j in easy do
                    for r in routes j do
                        for w in List.windowed 4 late do
                            if List.forall (has r) w then
                                j, r.Machine, w.Head
            ]

        trap.Robust
        |> Model.add (
            constraints "rotation" {
                for j, k, t in keys -> sum [ for u in periods[t.Index .. t.Index + 3] -> 1.0 * trap.S[j, k, u] ] <== 3
            }
        )

    // After the first third, no job other than a captive one makes up more than 45% of a calm machine's actual load in
    // a period.
    | "mix" ->
        let keys =
            [
                for k in calm do
                    for r in on[k] do
                        for t in late do
                            if has r t && not (captiveRoute r) then
                                r.Job, k, t
            ]

        trap.Robust
        |> Model.add (
            constraints "mix" { for j, k, t in keys -> trap.Hours[j, k] * trap.X[j, k, t] <== 0.45 * trap.Load(k, t) }
        )

    // After the first third, the three fullest machines of a cell average at most 88% load in a period, or 10 points
    // above the cell's mean load if that is more.
    | "top-three" ->
        let keys = List.allPairs cellIds late
        let cut = variables2 "cut" Continuous keys
        let above = variables2 "above cut" Continuous (List.allPairs machines late)

        let members =
            [
                for c, t in keys do
                    for k in cells[c] -> c, k, t
            ]

        let limit (c: int) (t: Period) =
            let mean =
                List.sum
                    [
                        for j in jobs do
                            if inCell c j then
                                d j t * pieceHours j
                    ]
                / List.sumBy (fun k -> cap k t) cells[c]

            max 0.88 (mean + 0.1)

        trap.Robust
        |> Model.add (
            constraints "above cut" {
                for c, k, t in members -> trap.Load(k, t) <== cap k t * (cut[c, t] + above[k, t])
            }
        )
        |> Model.add (
            constraints "top three" {
                for c, t in keys ->
                    3 * cut[c, t] + sum [ for k in cells[c] -> 1.0 * above[k, t] ]
                    <== 3.0 * limit c t
            }
        )

    // After the first third, each job makes at least one reference piece on today's machines for every five on newly
    // qualified ones, in each period.
    | "reference" ->
        let orders =
            demanded
            |> List.filter (fun (j, t) -> isLate t && not (today j).IsEmpty && not (fresh j).IsEmpty)

        trap.Robust
        |> Model.add (
            constraints "reference" { for j, t in orders -> moved j t <== 5.0 * sum [ for r in today j -> x r t ] }
        )

    // From the second period, the share of a job made on newly qualified routes never falls by more than 5 points from
    // one order to the next.
    | "one-way" ->
        let steps =
            [
                for j in jobs do
                    if not (fresh j).IsEmpty then
                        for a, b in List.pairwise (active j periods.Tail) -> j, a, b
            ]

        trap.Robust
        |> Model.add (
            constraints "one way" { for j, a, b in steps -> moved j b >== d j b / d j a * moved j a - 0.05 * d j b }
        )

    // Machines of a cell may lend each other allowance within a period, two hours given for one received and at most
    // 5% of the receiver's hours, but none passes its real capacity.
    | "lend-hours" ->
        let lent, borrowed =
            variables2 "lent" Continuous places, variables2 "borrowed" Continuous places

        trap.Robust
        |> withLoad (fun k t -> lent[k, t] - borrowed[k, t])
        |> Model.add (
            constraints "lending" {
                for c, t in List.allPairs cellIds periods ->
                    sum [ for k in cells[c] -> borrowed[k, t] - 0.5 * lent[k, t] ] == 0
            }
        )
        |> Model.add (constraints "borrow most" { for k, t in places -> borrowed[k, t] <== 0.05 * cap k t })
        |> Model.add (constraints "real capacity" { for k, t in places -> trap.Load(k, t) <== cap k t })

    // A machine that is not calm may run at fast feed in at most a quarter of the periods, which saves 8% of its load
    // and costs 10% of a median qualification each time.
    | "fast-feed" ->
        let busy = machines |> List.filter (isCalm >> not)
        let keys = List.allPairs busy periods
        let fast, saved = variables2 "fast" Binary keys, variables2 "saved" Continuous keys

        trap.Robust
        |> withLoad (fun k t -> if isCalm k then zero else -1.0 * saved[k, t])
        |> Model.add (constraints "saved share" { for k, t in keys -> saved[k, t] <== 0.08 * trap.Load(k, t) })
        |> Model.add (constraints "saved if fast" { for k, t in keys -> saved[k, t] <== 0.08 * cap k t * fast[k, t] })
        |> Model.add (constraints "spindle life" { for k in busy -> sum (fast[k, All]) <== periods.Length / 4 })
        |> Model.addToScenarios (round (0.1 * price) * sum (fast[All, All]))

    // After the first third, each machine reserves as load the hours for a 15% overrun of its largest lot in the
    // period.
    | "overrun-buffer" ->
        let buffer = variables2 "buffer" Continuous (List.allPairs machines late)

        let keys =
            [
                for r in f.Routes do
                    for t in late do
                        if has r t then
                            r.Job, r.Machine, t
            ]

        trap.Robust
        |> Model.add (
            constraints "buffer" { for j, k, t in keys -> 0.15 * trap.Hours[j, k] * trap.X[j, k, t] <== buffer[k, t] }
        )
        |> withLoad (fun k t -> if isLate t then 1.0 * buffer[k, t] else zero)

    // Each job with several machines today gets fixed quotas by machine that add up to 1, and after the first third
    // each order is shared within 10 points (or one piece) of them.
    | "quota" ->
        let several = jobs |> List.filter (fun j -> (today j).Length > 1)

        let quota =
            variables2
                "quota"
                (ContinuousBetween(0.0, 1.0))
                [
                    for j in several do
                        for r in routes j -> j, r.Machine
                ]

        let keys =
            [
                for j in several do
                    for r in routes j do
                        for t in late do
                            if has r t then
                                j, r.Machine, t
            ]

        let band (j: Job) (t: Period) = max 1.0 (0.1 * d j t)

        trap.Robust
        |> Model.add (constraints "quotas" { for j in several -> sum (quota[j, All]) == 1 })
        |> Model.add (
            constraints "quota most" { for j, k, t in keys -> trap.X[j, k, t] <== d j t * quota[j, k] + band j t }
        )
        |> Model.add (
            constraints "quota least" { for j, k, t in keys -> trap.X[j, k, t] >== d j t * quota[j, k] - band j t }
        )

    | other -> failwith $"Unknown kind '{other}'"

let variant =
    Variant.define "Twenty rules on the work." [ kind ] (fun input -> build input.Factory (input.Get kind))

Variant.run variant
