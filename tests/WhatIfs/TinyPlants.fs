/// Seeded plants with dates and families, as tables, and their right answers by enumeration. It uses none of Trap.
module internal Trap.Tests.TinyPlants

open System
open System.Collections.Generic
open Trap.Tests.Workspace

/// A row of the routings. Jobs, machines and periods are numbered from 1.
type Row =
    {
        Job: int
        Machine: int
        Hours: int
        Qualified: bool
        Costs: (int * int) option
        LeadTime: int
        ReadyFrom: int option
        ValidTo: int option
        Family: string option
    }

type Plant =
    {
        Rows: Row list
        Demand: Map<int * int, int>
        /// By machine, with its threshold.
        Capacity: Map<int, int * float>
        Tau: int
        Gamma: int
        InHours: bool
    }

type Feature =
    | LeadTimes
    | UnderWay
    | Expiry
    | Families
    | Hours

let jobs, machines, periods = [ 1..3 ], [ 1..3 ], [ 1..3 ]

let draw (features: Feature list) (seed: int) : Plant =
    let random = Random(int (uint64 seed * 0x9E3779B97F4A7C15UL >>> 33))
    let pick (choices: 'T list) = List.randomChoiceWith random choices

    let sometimes (feature: Feature) (share: float) (choices: 'T list) =
        let isDrawn, choice = random.NextDouble() < share, pick choices

        if isDrawn && List.contains feature features then
            Some choice
        else
            None

    let row (job: int, machine: int) =
        let isToday, nominal = machine = 1, pick [ 1..6 ]
        let validTo = if isToday then sometimes Expiry 0.4 [ 1; 2 ] else None
        let hasCosts = not isToday || (validTo.IsSome && pick [ true; true; false ])

        {
            Job = job
            Machine = machine
            Hours = pick [ 1; 2; 3 ]
            Qualified = isToday
            Costs =
                if hasCosts then
                    Some(nominal, nominal + pick [ 0; 1; 5 ])
                else
                    None
            LeadTime = sometimes LeadTimes 0.6 [ 1; 1; 2 ] |> Option.defaultValue 0
            ReadyFrom =
                if isToday then
                    None
                else
                    sometimes UnderWay 0.3 [ 1; 2; 3; 4 ]
            ValidTo = validTo
            Family = sometimes Families 0.8 [ "A"; "A"; "B" ]
        }

    let others = List.allPairs jobs [ 2; 3 ] |> List.randomSampleWith random 4

    {
        Rows = List.allPairs jobs [ 1 ] @ others |> List.sort |> List.map row
        Demand = Map [ for key in List.allPairs jobs periods -> key, pick [ 0; 1; 2; 3; 3 ] ]
        Capacity =
            Map
                [
                    for k in machines -> k, (pick (if k = 1 then [ 16; 20 ] else [ 8; 10 ]), pick [ 0.25; 0.5 ])
                ]
        Tau = pick [ 1; 2; 2 ]
        Gamma = pick [ 1; 1; 2 ]
        InHours = List.contains Hours features
    }

/// Writes the plant's tables into a folder of that name, and gives its path.
let write (scratch: Scratch) (name: string) (plant: Plant) : string =
    let table (file: string) (header: string) (rows: obj list list) =
        let lines = header :: [ for cells in rows -> String.Join(',', cells) ]
        scratch.Write($"%s{name}/%s{file}.csv", String.Join('\n', lines)) |> ignore

    let cell (value: 'T option) =
        value |> Option.map box |> Option.defaultValue ""

    table
        "routings"
        "job,machine,hours,qualified,nominal_cost,worst_cost,lead_time,ready_from,valid_to,family"
        [
            for row in plant.Rows ->
                [
                    $"J%d{row.Job}"
                    $"M%d{row.Machine}"
                    row.Hours
                    (if row.Qualified then "yes" else "no")
                    cell (Option.map fst row.Costs)
                    cell (Option.map snd row.Costs)
                    row.LeadTime
                    cell row.ReadyFrom
                    cell row.ValidTo
                    cell row.Family
                ]
        ]

    table "demand" "job,period,quantity" [ for KeyValue((j, t), pieces) in plant.Demand -> [ $"J%d{j}"; t; pieces ] ]

    table
        "capacity"
        "machine,period,hours,threshold"
        [
            for KeyValue(k, (hours, threshold)) in plant.Capacity do
                for t in periods -> [ $"M%d{k}"; t; hours; $"%d{int (100.0 * threshold)}%%" ]
        ]

    let measure = if plant.InHours then "hours" else "peak"
    table "settings" "name,value" [ [ "tau"; plant.Tau ]; [ "gamma"; plant.Gamma ]; [ "overload"; measure ] ]
    scratch.Path name

/// When each qualification that is made is done, with the rows that it covers.
type Schedule = (Row list * int) list

let private qualifications (plant: Plant) : Row list list =
    plant.Rows
    |> List.filter (fun row -> row.Costs.IsSome && row.ReadyFrom.IsNone)
    |> List.groupBy (fun row -> row.Machine, defaultArg row.Family $"job %d{row.Job}")
    |> List.map snd

let schedules (plant: Plant) : Schedule list =
    let extend (rests: Schedule list) (rows: Row list) =
        rests
        @ [
            for rest, t in List.allPairs rests periods do
                if (rest |> List.filter (snd >> (=) t)).Length < plant.Gamma then
                    (rows, t) :: rest
        ]

    List.fold extend [ [] ] (qualifications plant)

let isOpen (schedule: Schedule) (t: int) (row: Row) : bool =
    (row.Qualified && t <= defaultArg row.ValidTo t)
    || row.ReadyFrom |> Option.exists (fun ready -> ready <= t)
    || schedule
       |> List.exists (fun (rows, start) -> List.contains row rows && start + row.LeadTime <= t)

/// Every way to put up to so many pieces on these rows.
let rec private shares (pieces: int) (rows: Row list) : (Row * int) list list =
    match rows with
    | [] -> [ [] ]
    | row :: others ->
        [
            for own in 0..pieces do
                for rest in shares (pieces - own) others -> if own = 0 then rest else (row, own) :: rest
        ]

/// The excess of one period's work; None where it does not fit.
let private excessOf (plant: Plant) (work: (Row * int) list) : float option =
    let over =
        [
            for KeyValue(k, (hours, threshold)) in plant.Capacity do
                let load =
                    work
                    |> List.sumBy (fun (row, pieces) -> if row.Machine = k then row.Hours * pieces else 0)

                max 0.0 (float load - threshold * float hours), float hours, 1.0 - threshold
        ]

    let peak = List.max [ for above, hours, _ in over -> above / hours ]

    let fits (above: float, hours: float, reserve: float) =
        (if plant.InHours then above / hours else peak) <= reserve + 1e-9

    if not (List.forall fits over) then
        None
    elif plant.InHours then
        Some(List.sum [ for above, _, _ in over -> above ])
    else
        Some peak

/// Each way of working in a period that fits, with its excess and the hours that it leaves undone.
let private ways (plant: Plant) (mayFallShort: bool) (t: int, opened: Row list) : (float * float) list =
    let ofJob (j: int) =
        let wanted = plant.Demand[j, t]

        let fastest =
            List.min
                [
                    for row in plant.Rows do
                        if row.Job = j then
                            row.Hours
                ]

        [
            for work in shares wanted (opened |> List.filter (fun row -> row.Job = j)) do
                let undone = wanted - List.sumBy snd work

                if work.Length <= plant.Tau && (mayFallShort || undone = 0) then
                    work, undone * fastest
        ]

    let combine (earlier: ((Row * int) list * int) list) (j: int) =
        [
            for (work, undone), (more, short) in List.allPairs earlier (ofJob j) -> work @ more, undone + short
        ]

    List.fold combine [ [], 0 ] jobs
    |> List.choose (fun (work, undone) -> excessOf plant work |> Option.map (fun excess -> excess, float undone))

/// Gives the sum over the periods of the least figure that a schedule allows; None where some period has none.
let private least (plant: Plant) (figures: int * Row list -> float list) : Schedule -> float option =
    let known = Dictionary<int * Row list, float option>(HashIdentity.Structural)

    let inPeriod (schedule: Schedule) (t: int) =
        let key = t, List.filter (isOpen schedule t) plant.Rows

        if not (known.ContainsKey key) then
            known[key] <- figures key |> List.sort |> List.tryHead

        known[key]

    fun schedule ->
        let each = List.map (inPeriod schedule) periods

        if List.contains None each then
            None
        else
            Some(List.sumBy Option.get each)

/// Gives a schedule's least excess and its two costs; None where it does not fit.
let scorer (plant: Plant) : Schedule -> float list option =
    let excess = least plant (ways plant false >> List.map fst)

    let cost (scenario: int * int -> int) (schedule: Schedule) =
        List.sum
            [
                for rows, _ in schedule -> float (List.max [ for row in rows -> scenario row.Costs.Value ])
            ]

    fun schedule ->
        excess schedule
        |> Option.map (fun value -> [ value; cost fst schedule; cost snd schedule ])

/// The efficient points of the schedules that obey a rule.
let frontWhere (obeys: Schedule -> bool) (plant: Plant) : float list list =
    schedules plant
    |> List.filter obeys
    |> List.choose (scorer plant)
    |> Enumeration.undominated

let front: Plant -> float list list = frontWhere (fun _ -> true)

/// The fewest hours that must be left undone.
let shortfall (plant: Plant) : float =
    schedules plant
    |> List.choose (least plant (ways plant true >> List.map snd))
    |> List.min
