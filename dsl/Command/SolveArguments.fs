namespace Trap.Cli

open System
open System.Globalization
open Argu
open Trap.Engine

/// Numbers are taken as text, since Argu would read them in the user's culture.
[<RequireQualifiedAccess>]
type internal SolveArgument =
    | [<MainCommand; Unique>] Input of input: string
    | [<Unique>] Out of dir: string
    | Model of name: string
    | Set of setting: string
    | [<Unique>] Method of method: string
    | [<Unique>] Tau of n: string
    | [<Unique>] Gamma of n: string
    | [<Unique>] Threshold of x: string
    | [<Unique>] Overload of measure: string
    | [<Unique; CustomCommandLine "--demand-factor">] DemandFactor of x: string
    | [<Unique>] Changes of file: string
    | Add of path: string
    | Limit of limit: string
    | [<Unique>] Lexicographic of names: string
    | [<Unique>] Spread of n: string
    | [<Unique>] Supported
    | [<Unique>] Watch
    | [<Unique>] Epsilon of sizes: string
    | [<Unique>] Kappa of k: string
    | [<Unique>] Tolerance of sizes: string
    | [<Unique; CustomCommandLine "--time-limit">] TimeLimit of seconds: string
    | [<Unique; CustomCommandLine "--solve-time-limit">] SolveTimeLimit of seconds: string
    | [<Unique>] Gap of share: string
    | [<Unique; CustomCommandLine "--stall-limit">] StallLimit of nodes: string
    | [<Unique>] Resolution of x: string
    | [<Unique>] Threads of n: string
    | [<Unique>] Start of file: string
    | [<Unique>] Solver of solver: string
    | [<CustomCommandLine "--no-reduction">] NoReduction
    | [<Unique>] Decimal of mark: string
    | [<Unique>] Encoding of name: string
    | [<Unique; CustomCommandLine "--date-order">] DateOrder of order: string

    interface IArgParserTemplate with
        member this.Usage: string =
            match this with
            | Input _ -> "a folder of CSV files, a workbook, a GKN instance, or a .mop or .lp file."
            | Out _ -> "the result folder; by default trap-result."
            | Model _ ->
                "a published variant (see dotnet trap list) or a .fsx script; by default robust. Several combine."
            | Set _ -> "one of the variant's own options, as name=value."
            | Method _ -> "three-stage (the default where it applies), all-efficient or quadrant-shrinking."
            | Tau _ -> "the most machines for a job in a period; by default the input's, or 3."
            | Gamma _ -> "the most qualifications in a period; by default the input's, or 4."
            | Threshold _ -> "the load above which any machine counts as overloaded; by default the input's, or 0.7."
            | Overload _ -> "peak (default), for the fullest machine, or hours, for those above threshold on all."
            | DemandFactor _ -> "multiplies all demand, rounded to whole pieces."
            | Changes _ -> "a CSV file or a workbook of what-ifs, with the columns change,job,machine,period,value."
            | Add _ -> ReadOptions.AddUsage
            | Limit _ -> "as objective=value: the worst value that it may take, such as a budget; may be repeated."
            | Lexicographic _ -> "as A,B: find only the plan that is best in these objectives, each before the next."
            | Spread _ -> "find only so many efficient plans, spread over the front."
            | Supported -> "find only the plans that are best in some weighted sum of the objectives."
            | Watch -> "stay, and solve again whenever the input, the changes or the script is saved."
            | Epsilon _ -> "the neighbourhood as A,B: excess and nominal cost; by default 0.12 of their ranges."
            | Kappa _ -> "the least net gain of a replacement; by default 0.01."
            | Tolerance _ ->
                "as E or E,R: end once no plan can be better by more than E in overload and the share R in cost; "
                + "R is 0.01 by default, and E may be a percentage of the range, such as 2%."
            | TimeLimit _ -> "for the whole run."
            | SolveTimeLimit _ -> "for each single solve."
            | Gap _ -> "the relative gap at which a solve may stop, such as 0.0005."
            | StallLimit _ -> "the nodes without a better plan after which a solve may stop."
            | Resolution _ -> "the least difference that counts in a continuous objective."
            | Threads _ -> "the most that the search uses; by default one for each core."
            | Start _ -> "plans to start from, in a table like qualifications.csv or in a result folder."
            | Solver _ -> "scip (default), cp-sat or gurobi."
            | NoReduction -> "hand the whole model to the solver."
            | Decimal _ -> ReadOptions.DecimalUsage
            | Encoding _ -> ReadOptions.EncodingUsage
            | DateOrder _ -> ReadOptions.DateOrderUsage

module internal SolveArguments =
    let whole (option: string) (text: string) : int =
        match Int32.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture) with
        | true, value -> value
        | _ -> Command.refuse $"%s{option}: \"%s{text}\" is not a whole number of 0 or more."

    let private choice (option: string) (known: (string * 'Value) list) (text: string) : 'Value =
        match
            known
            |> List.tryFind (fun (name, _) -> name.Equals(text, StringComparison.OrdinalIgnoreCase))
        with
        | Some(_, value) -> value
        | None ->
            let names = String.Join(", ", List.map fst known)
            Command.refuse $"%s{option}: \"%s{text}\" is not one of %s{names}."

    let private within (option: string) (least: float) (most: float) (text: string) : float =
        match Command.number option text with
        | value when value >= least && value <= most -> value
        | _ -> Command.refuse $"%s{option}: %s{text} is not from %s{Numbers.Show least} to %s{Numbers.Show most}."

    let private tolerance (option: string) (text: string) : Tolerance =
        let written = text.Split(',', StringSplitOptions.TrimEntries)

        let number (place: int) (part: string) =
            if place <= 1 && part.EndsWith '%' then
                Numbers.Tidy(Command.number option (part.TrimEnd '%') / 100.0)
            else
                Command.number option part

        let isShare = written[0].EndsWith '%'

        match Array.mapi number written with
        | [| excess |] -> Tolerance(excess, ExcessIsShare = isShare)
        | parts -> Tolerance(parts[0], parts[1], Others = parts[2..], ExcessIsShare = isShare)

    let private methods =
        [
            "three-stage", Method.ThreeStage
            "all-efficient", Method.AllEfficient
            "quadrant-shrinking", Method.QuadrantShrinking
        ]

    let private solvers =
        [
            "scip", SolverKind.Scip
            "cp-sat", SolverKind.CpSat
            "gurobi", SolverKind.Gurobi
        ]

    let options (arguments: SolveArgument list) : SolveOptions =
        let options = SolveOptions()

        let set (option: string) (assign: string -> unit) =
            assign option

            try
                OptionRules.Check options
            with :? InputException as error ->
                Command.refuse $"%s{option}: %s{error.Message}"

        for argument in arguments do
            match argument with
            | SolveArgument.Method text -> options.Method <- choice "--method" methods text
            | SolveArgument.Solver text -> options.Solver <- choice "--solver" solvers (text.Replace('_', '-'))
            | SolveArgument.NoReduction -> options.Reduction <- false
            | SolveArgument.Epsilon text ->
                set "--epsilon" (fun flag -> options.Epsilon <- Array.map (Command.number flag) (text.Split ','))
            | SolveArgument.Kappa text -> set "--kappa" (fun flag -> options.Kappa <- Command.number flag text)
            | SolveArgument.Tolerance text -> set "--tolerance" (fun flag -> options.Tolerance <- tolerance flag text)
            | SolveArgument.TimeLimit text ->
                set "--time-limit" (fun flag -> options.TimeLimit <- Command.number flag text)
            | SolveArgument.SolveTimeLimit text ->
                set "--solve-time-limit" (fun flag -> options.SolveTimeLimit <- Command.number flag text)
            | SolveArgument.Gap text -> set "--gap" (fun flag -> options.Gap <- Command.number flag text)
            | SolveArgument.StallLimit text -> set "--stall-limit" (fun flag -> options.StallLimit <- whole flag text)
            | SolveArgument.Threads text -> set "--threads" (fun flag -> options.Threads <- whole flag text)
            | SolveArgument.Resolution text ->
                set "--resolution" (fun flag -> options.Resolution <- Command.number flag text)
            | _ -> ()

        options

    /// The changes that the options make to a factory, apart from --changes. Their values are checked at once.
    let changes (arguments: SolveArgument list) : (Factory -> Factory) list =
        [
            for argument in arguments do
                match argument with
                | SolveArgument.Tau text ->
                    let tau = whole "--tau" text
                    fun (factory: Factory) -> Overrides.Tau(factory, tau)
                | SolveArgument.Gamma text ->
                    let gamma = whole "--gamma" text
                    fun factory -> Overrides.Gamma(factory, gamma)
                | SolveArgument.Threshold text ->
                    let threshold = within "--threshold" 0.0 1.0 text
                    fun factory -> Overrides.Threshold(factory, threshold)
                | SolveArgument.Overload text ->
                    let measure =
                        choice "--overload" [ "peak", Overload.Peak; "hours", Overload.Hours ] text

                    fun factory -> factory.WithOverload measure
                | SolveArgument.DemandFactor text ->
                    let factor = within "--demand-factor" 0.0 1000.0 text
                    fun factory -> Overrides.DemandFactor(factory, factor)
                | SolveArgument.Add path when path <> StudyAxis.NoChanges ->
                    fun factory -> Overrides.Added(factory, SolveJob.NameOf path)
                | _ -> ()
        ]

    /// The file that --changes names.
    let changesFile (arguments: SolveArgument list) : string option =
        arguments
        |> List.tryPick (function
            | SolveArgument.Changes path when path <> StudyAxis.NoChanges -> Some path
            | _ -> None)

    /// The paths that --add names.
    let added (arguments: SolveArgument list) : string list =
        arguments
        |> List.choose (function
            | SolveArgument.Add path when path <> StudyAxis.NoChanges -> Some path
            | _ -> None)

    let settings (arguments: SolveArgument list) : (string * string) list =
        [
            for argument in arguments do
                match argument with
                | SolveArgument.Set text ->
                    match text.Split('=', 2) with
                    | [| name; value |] -> name.Trim(), value
                    | _ -> Command.refuse $"--set: \"%s{text}\" has no equals sign. Write name=value."
                | _ -> ()
        ]
