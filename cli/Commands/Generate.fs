module internal Trap.Cli.Commands.Generate

open Argu
open Trap.Cli
open Trap.Engine

type Argument =
    | [<Unique>] Out of path: string
    | [<Unique>] Seed of n: int
    | [<Unique>] Size of factor: string
    | [<Unique>] Shape of name: string
    | [<Unique>] Load of share: string
    | [<Unique>] Costs of name: string
    | [<Unique>] Skew of name: string
    | [<Unique>] Max_Cost of level: int
    | [<Unique>] Like of input: string
    | [<Unique>] Demand_Scenarios of count: int
    | Force
    | [<Unique>] Decimal of mark: string
    | [<Unique>] Encoding of name: string
    | [<Unique>] Date_Order of order: string

    interface IArgParserTemplate with
        member this.Usage =
            match this with
            | Out _ -> "an .xlsx file, or a folder for CSV files; default generated-factory."
            | Seed _ -> "the same seed gives the same factory; default 1."
            | Size _ -> "a factor on the number of routes, from 0.01 to 40; default 1, the paper's size."
            | Shape _ -> "aerospace (default), job-shop, cells or high-mix."
            | Load _ -> "the machines' mean load, from 0.1 to 0.8; default 0.3 for aerospace, and else 0.7."
            | Costs _ -> "uniform, left, right, symmetric (default) or bimodal."
            | Skew _ -> "of the hours on new routes: positive (default), negative or zero."
            | Max_Cost _ -> "the highest nominal cost; the paper uses 20 (default) and 50."
            | Like _ -> "keep this factory, and redraw only the hours and costs of its unqualified routes."
            | Demand_Scenarios _ -> "add so many demands in which each part moves by up to 20%."
            | Force -> "replace the files that are there."
            | Decimal _ -> ReadOptions.DecimalUsage
            | Encoding _ -> ReadOptions.EncodingUsage
            | Date_Order _ -> ReadOptions.DateOrderUsage

let private choice<'Choice when 'Choice: struct and 'Choice: (new: unit -> 'Choice) and 'Choice :> System.Enum>
    (option: string)
    (text: string)
    : 'Choice =
    let name (value: 'Choice) =
        System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString())

    let all = System.Enum.GetValues<'Choice>()

    all
    |> Array.tryFind (fun value -> name value = text.ToLowerInvariant())
    |> Option.defaultWith (fun () ->
        let names = all |> Array.map name |> String.concat ", "
        Command.refuse $"%s{option}: %s{Problems.Quote text} is not one of %s{names}.")

let private run (terminal: Terminal) (arguments: ParseResults<Argument>) : int =
    let options = GeneratorOptions()

    for argument in arguments.GetAllResults() do
        match argument with
        | Seed seed -> options.Seed <- seed
        | Size _
        | Shape _
        | Load _ when arguments.Contains Like ->
            Command.refuse
                "--size, --shape and --load have no meaning with --like, which keeps the factory. Leave one out."
        | Size factor -> options.Size <- Command.number "--size" factor
        | Shape name -> options.Shape <- choice "--shape" name
        | Load share -> options.Load <- Command.number "--load" share
        | Costs name -> options.Costs <- choice "--costs" name
        | Skew name -> options.Skew <- choice "--skew" name
        | Max_Cost level -> options.MaxCost <- level
        | _ -> ()

    let factory =
        match arguments.TryGetResult Like with
        | None -> FactoryGenerator.Generate options
        | Some input ->
            let flags =
                arguments.TryGetResult Decimal, arguments.TryGetResult Encoding, arguments.TryGetResult Date_Order

            FactoryGenerator.Redraw(Check.read terminal flags input, options)

    match arguments.TryGetResult Demand_Scenarios with
    | Some count -> ExampleDemands.AddTo(factory, count, options.Seed)
    | None -> factory
    |> Convert.write terminal (arguments.GetResult(Out, "generated-factory")) (arguments.Contains Force)

let command: Command =
    Command.create "generate" "Make a factory by the paper's recipe, or redraw the costs of one." run
