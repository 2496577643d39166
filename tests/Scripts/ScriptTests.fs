/// Most of these start the compiler, which takes seconds, so one script shows several things.
module internal Trap.Tests.ScriptTests

open System
open System.IO
open Expecto
open Trap.Cli
open Trap.Tests.Workspace

let private solveBy (run: string list -> Outcome) (scratch: Scratch) (script: string) (options: string list) : Outcome =
    run (
        [
            "solve"
            ShaftFactory.write scratch
            "--model"
            script
            "--out"
            scratch.Path "out"
        ]
        @ options
    )

let private solve = solveBy trap

/// Solves in a process of its own, with its compiled scripts kept in the scratch folder.
let private solveApart (scratch: Scratch) (script: string) : Outcome =
    if OperatingSystem.IsWindows() then
        skiptest "the place of compiled scripts is fixed on Windows"

    let command =
        [
            "XDG_CACHE_HOME=" + scratch.Path "cache"
            "dotnet"
            Path.Combine(AppContext.BaseDirectory, "trap.dll")
        ]

    solveBy (fun arguments -> execute "env" (command @ arguments)) scratch script []

let private fails name (lines: string list) (expected: string list) =
    test name {
        use scratch = new Scratch()

        let outcome =
            solve scratch (scratch.Write("mine.fsx", String.concat "\n" ("open Trap.Dsl" :: lines))) []

        Expect.equal outcome.Code 2 outcome.Error

        for part in expected do
            Expect.stringContains outcome.Error part "the message"

        for noise in [ "   at "; "TrapScript"; "Candidates" ] do
            Expect.isFalse (outcome.Error.Contains noise) outcome.Error
    }

let private travelled =
    """#r "nuget: Trap.Dsl, 99.0.0"
#r @"C:\Users\Åsa\Trap.Engine.dll"
#load "parts/lot.fsx" // a copy of a published variant
open Trap.Dsl
let budget = System.IO.File.ReadAllText $"{__SOURCE_DIRECTORY__}/budget.txt"
let mutable isEnded = fsi.CommandLineArgs.Length = 0
Variant.run (Variant.define "mine" [ Lot.lot ] (fun input ->
    if isEnded then failwith "the lines after Variant.run were run"
    Lot.build input |> Model.add (constraints "too few" { Expr.Of(float (input.Get Lot.lot)) <== float budget })))
isEnded <- true
"""

/// It fails unless it is read and run as dotnet fsi would.
let private asUnderFsi =
    String.concat
        "\n"
        [
            "(* (* nested *) \"*)\""
            "#r \"nuget: Gone, 7.7.7\""
            "*)"
            "#if COMPILED || !INTERACTIVE"
            "#r \"nuget: Absent\""
            "failwith \"compiled\""
            "#else"
            "#load \"mode.fs\""
            "#endif"
            "open Trap.Dsl"
            "let text = \"\"\""
            "#load \"mode.fs\""
            "\"\"\""
            "let given = [ for word in fsi.CommandLineArgs -> System.IO.Path.GetFileName word ]"
            "failwithf \"%s; %s; %s\" Mode.name (text.Trim()) (String.concat \" \" given) |> ignore"
        ]

let private loadingLimit =
    """#load "limit.fsx"
open Trap.Dsl
Variant.run (Variant.define "" [] (fun input ->
    Trap.robust input.Factory |> Model.add (constraints "limit" { Expr.Of 5.0 <== Limit.most })))
"""

[<Tests>]
let tests =
    testList
        "scripts"
        [
            test "a script from another machine keeps its own files, and the command its exit codes" {
                use scratch = new Scratch()

                let folder =
                    if OperatingSystem.IsWindows() then
                        "Åsa's plans"
                    else
                        "Åsa's \"plans\""

                let published =
                    File.ReadAllText(Path.Combine(checkout, "scripts", "variants", "minimum-lot.fsx"))

                scratch.Write($"%s{folder}/parts/lot.fsx", published) |> ignore
                scratch.Write($"%s{folder}/budget.txt", "6") |> ignore

                let outcome =
                    solve scratch (scratch.Write($"%s{folder}/my väriant.fsx", travelled)) [ "--set"; "lot=7" ]

                Expect.equal outcome.Code 3 outcome.Error
                Expect.stringContains (File.ReadAllText(scratch.Path "out/result.json")) "infeasible" "the result"
            }
            test "a script is compiled again only when it or what it loads has changed, or its copy is unsafe" {
                use scratch = new Scratch()

                let script, cache =
                    scratch.Write("mine.fsx", loadingLimit), scratch.Path "cache/trap/scripts"

                let runWith (most: string) =
                    scratch.Write("limit.fsx", "let most = " + most) |> ignore
                    let outcome = solveApart scratch script
                    outcome.Code, outcome.Error.Contains "compiling"

                Expect.equal (runWith "6.0") (0, true) "the first run"
                Expect.equal (runWith "6.0") (0, false) "unchanged"
                Expect.equal (runWith "4.0") (3, true) "a loaded script has changed"
                Expect.equal (int (File.GetUnixFileMode cache)) 0o700 "only the user may write there"

                if TinyModels.isThorough then
                    for code in Directory.GetFiles(cache, "Trap.Script.dll", SearchOption.AllDirectories) do
                        File.WriteAllText(code, "cut short")

                    Expect.equal (runWith "6.0") (0, true) "a damaged copy"
                    File.SetUnixFileMode(cache, enum 0o777)
                    Expect.equal (runWith "6.0") (0, true) "others can write there"
            }
            test "a script has the directives, the symbols and the arguments that it has under dotnet fsi" {
                use scratch = new Scratch()

                let mode =
                    "module Mode\n#if COMPILED\nlet name = \"compiled\"\n#else\nlet name = \"interactive\"\n#endif"

                scratch.Write("mode.fs", mode) |> ignore

                let outcome =
                    solve scratch (scratch.Write("mine.fsx", asUnderFsi)) [ "--set"; "lot=3"; "--tau"; "2" ]

                let expected =
                    "line 15: interactive; #load \"mode.fs\"; mine.fsx shaft --out out --set lot=3"

                Expect.stringContains outcome.Error expected "what it saw"
            }
            test "a package's options are read as dotnet fsi reads them" {
                for package, expected in
                    [
                        "A.B, 2.1, usePackageTargets=true", [ "A.B"; "2.1"; "none" ]
                        "timeout=9000, bl, A.B", [ "A.B"; "*"; "build;buildTransitive;buildMultitargeting" ]
                        "Version=[1.0, 3.0), Include=C, usepackagetargets=TRUE", [ "C"; "[1.0, 3.0)"; "none" ]
                    ] do
                    let reference = ScriptPackages.reference (ScriptPackages.optionsOf package)
                    Expect.equal [ for part in reference.Value.Attributes() -> part.Value ] expected package
            }
            fails
                "a compile error, such as mixed units, names the script's line, and an untyped index gets a hint"
                [
                    "let v = variable \"v\" Integer"
                    "let row = withUnit<hour> v <== 3.0<piece>"
                    "let load (trap: TrapModel) k t = sum (trap.Hours[All, k] .* trap.X[All, k, t])"
                ]
                [ "mine.fsx(3,"; "mine.fsx(4,"; "let load (k: Machine) (t: Period) =" ]
            fails
                "an exception at the top names its line"
                [ ""; "failwith \"no budget\" |> ignore" ]
                [ "mine.fsx, line 3: no budget" ]
            fails
                "an exception in a family's body names its line and row"
                [
                    "let family = constraints \"cap\" {"
                    "    for t in [ 1 ] do"
                    "        Expr.Zero <== Map.find t (Map [ (2, 3.0) ]) }"
                    "Variant.run (Variant.define \"\" [] (fun input -> Trap.robust input.Factory |> Model.add family))"
                ]
                [ "mine.fsx, line 4: Constraint cap[1]" ]
            fails
                "a script that only loads a variant is told that it has none"
                [
                    $"""#load @"%s{Path.Combine(checkout, "scripts", "variants", "robust.fsx")}" """
                ]
                [ "mine.fsx defines no variant" ]
            if TinyModels.isThorough then
                for place, text in
                    [
                        "at its top", "exit 0 |> ignore"
                        "in its model", "open Trap.Dsl\nVariant.run (Variant.define \"\" [] (fun _ -> exit 0))"
                    ] do
                    test $"a script that exits %s{place} does not pass for a result" {
                        use scratch = new Scratch()
                        let outcome = solveApart scratch (scratch.Write("mine.fsx", text))
                        Expect.equal outcome.Code 2 outcome.Error
                        Expect.stringContains outcome.Error "mine.fsx called exit" "the message"
                    }
            test "the time limit ends a script that never reaches its variant" {
                use scratch = new Scratch()

                let outcome =
                    solve
                        scratch
                        (scratch.Write("slow.fsx", "System.Threading.Thread.Sleep -1"))
                        [ "--time-limit"; "0.3" ]

                Expect.equal outcome.Code 4 outcome.Error
                Expect.stringContains (File.ReadAllText(scratch.Path "out/result.json")) "partial" "the result"
            }
        ]
