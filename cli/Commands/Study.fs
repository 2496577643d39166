module internal Trap.Cli.Commands.Study

open System
open System.Runtime.InteropServices
open System.Threading
open Argu
open Trap.Cli
open Trap.Engine

type Argument =
    | [<MainCommand>] Inputs of input: string list
    | [<Unique>] Out of dir: string
    | [<Unique>] Jobs of n: int
    | [<Unique>] Partition of name: string
    | [<Unique>] Account of name: string
    | [<Unique>] Time of limit: string
    | [<Unique>] Mem of size: string
    | [<Unique>] Cpus of n: int

    interface IArgParserTemplate with
        member this.Usage: string =
            match this with
            | Inputs _ ->
                "an action (run, submit, status or collect; by default run), then the inputs. "
                + "With no input, the study that is in the folder. "
                + "Any option of dotnet trap solve but --watch may follow, with several values: --tau 2 3 --set budget=20 budget=40."
            | Out _ -> "the study's folder; by default trap-study."
            | Jobs _ -> "the most cases to run at once; by default one for each core, and on Slurm no limit."
            | Partition _ -> "for submit: the Slurm partition."
            | Account _ -> "for submit: the Slurm account."
            | Time _ -> "for submit: Slurm's time for each case, such as 30 (minutes) or 2:00:00."
            | Mem _ -> "for submit: the memory for each case, such as 2G."
            | Cpus _ -> "for submit: the CPUs for each case."

/// Splits the arguments into the options of trap solve, each with its values, and the study's own.
let private split (arguments: string[]) : (string * string list) list * string[] =
    let solveOptions =
        ArgumentParser.Create<SolveArgument>(checkStructure = false).GetArgumentCases()
        |> Seq.collect _.CommandLineNames.Value
        |> Seq.except [ "--out" ]
        |> set

    let rec sort grid own =
        function
        | [] -> List.rev grid, Array.ofList (List.rev own)
        | "--watch" :: _ ->
            Command.refuse "A study does not watch its files. Drop --watch, or use it with dotnet trap solve."
        | option :: rest when solveOptions.Contains option ->
            let values = rest |> List.takeWhile (fun value -> not (value.StartsWith "--"))
            sort ((option, values) :: grid) own (List.skip values.Length rest)
        | argument :: rest -> sort grid (argument :: own) rest

    sort [] [] (List.ofArray arguments)

/// Refuses now what trap solve would refuse in every case, and gives the options of variants.
let private check (option: string) (values: string list) : (string * string) list =
    let parser = ArgumentParser.Create<SolveArgument>(checkStructure = false)

    [
        for line in
            (if values.IsEmpty then
                 [ [| option |] ]
             else
                 [ for value in values -> [| option; value |] ]) do
            let parsed = parser.ParseCommandLine(line).GetAllResults()

            if parsed.Length > 1 then
                Command.refuse $"%s{option} takes no value. Put the inputs before the options."

            SolveArguments.options parsed |> ignore
            SolveArguments.changes parsed |> ignore
            PartArguments.narrowing parsed |> ignore
            yield! SolveArguments.settings parsed
    ]

/// The variants to which an option of --set goes. What a script declares is not known until it runs.
let private takers (models: string list) (name: string) : string list =
    let takes model =
        Grid.IsScript model
        || (Published.find model).Settings
           |> List.exists (fun setting -> setting.Name = name)

    match List.filter takes models with
    | [] -> Command.refuse $"--set %s{name}: none of the study's variants has this option. See dotnet trap list."
    | found -> found

let private declare (folder: string) (inputs: string list) (given: (string * string list) list) : Study =
    let grid =
        [ for option, uses in List.groupBy fst given -> option, List.collect snd uses ]

    let models =
        grid
        |> Map.ofList
        |> Map.tryFind StudyAxis.Model
        |> Option.defaultValue [ "robust" ]

    models
    |> List.filter (Grid.IsScript >> not)
    |> List.iter (Published.find >> ignore)

    let add (study: Study) (option: string, values: string list) =
        match check option values with
        | [] when values.IsEmpty -> study.Flag option
        | [] -> study.Vary(option, values)
        | settings ->
            (study, List.groupBy fst settings)
            ||> List.fold (fun study (name, pairs) -> study.Set(name, List.map snd pairs, takers models name))

    List.fold
        add
        (if inputs.IsEmpty then
             Study folder
         else
             Study(folder).Inputs inputs)
        grid

/// A signal starts no more cases and stops those that run.
let private interruptibly (work: CancellationToken -> 'Value) : 'Value =
    use interrupt = new CancellationTokenSource()

    let stop (context: PosixSignalContext) =
        context.Cancel <- true
        interrupt.Cancel()

    use _ = PosixSignalRegistration.Create(PosixSignal.SIGINT, stop)
    use _ = PosixSignalRegistration.Create(PosixSignal.SIGTERM, stop)
    work interrupt.Token

/// What a task of a Slurm array runs.
let private runCase (terminal: Terminal) (folder: string) (name: string) : int =
    let manifest = Manifest.Load folder

    match manifest.Cases |> Seq.tryFind (fun plan -> plan.Name = name) with
    | None -> Command.refuse $"The study in \"%s{folder}\" has no case \"%s{name}\"."
    | Some plan ->
        let trap = TrapProgram.Find null
        let found = interruptibly (fun stop -> manifest.Open(plan).Run(trap, stop))
        terminal.Out.WriteLine(string found)
        if found.IsDone then ExitCode.Complete else ExitCode.Stopped

let private run (grid: (string * string list) list) (terminal: Terminal) (parsed: ParseResults<Argument>) : int =
    let folder = parsed.GetResult(Out, "trap-study")
    let jobs = parsed.TryGetResult Jobs |> Option.toNullable

    let slurm =
        SlurmOptions(
            Partition = Option.toObj (parsed.TryGetResult Partition),
            Account = Option.toObj (parsed.TryGetResult Account),
            Time = Option.toObj (parsed.TryGetResult Time),
            Memory = Option.toObj (parsed.TryGetResult Mem),
            Cpus = Option.toNullable (parsed.TryGetResult Cpus),
            Jobs = jobs
        )

    let show (result: StudyResult) =
        terminal.Out.WriteLine(string result)

        if result.IsDone then
            ExitCode.Complete
        else
            ExitCode.Stopped

    let summarised (result: StudyResult) =
        terminal.Error.WriteLine("The summary is in " + IO.Path.Combine(folder, "summary.html"))
        show result

    match List.concat (parsed.GetResults Inputs) with
    | "submit" :: inputs ->
        show ((declare folder inputs grid).Submit slurm) |> ignore
        ExitCode.Complete
    | _ when not (Seq.isEmpty (slurm.Arguments())) ->
        Command.refuse "--partition, --account, --time, --mem and --cpus are for dotnet trap study submit."
    | [ "status" ] when grid.IsEmpty -> show (Study(folder).Status())
    | [ "collect" ] when grid.IsEmpty -> summarised (Study(folder).Collect())
    | [ "case"; name ] -> runCase terminal folder name
    | ("status" | "collect" as action) :: _ -> Command.refuse $"dotnet trap study %s{action} takes only --out."
    | "run" :: inputs
    | inputs ->
        let study = declare folder inputs grid

        let options =
            StudyOptions(Jobs = jobs, Progress = fun line -> terminal.Error.WriteLine line)

        summarised (interruptibly (fun stop -> study.Run(options, stop)))

let command: Command =
    let withGrid grid =
        Command.create "study" "Solve a grid of inputs, variants and settings, here or on a Slurm cluster." (run grid)

    { withGrid [] with
        Run =
            fun terminal arguments ->
                let grid, own = split arguments
                (withGrid grid).Run terminal own
    }
