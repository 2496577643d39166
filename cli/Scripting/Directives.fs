/// Tells a script's directives from lines that only look like them, in a comment, a string or an inactive #if.
module internal Trap.Cli.Directives

open System
open System.IO
open System.Text.RegularExpressions
open Trap.Cli.CompilerService

let private condition = Regex @"^\s*#(if|elif)\b"

/// A line after which no comment, string or condition is open.
let private plain =
    Regex """^\s*(#(r|i|I|load|nowarn)\s*(@?"[^"]*(?<!\\)"\s*)+|open [\w.]+\s*)?(//.*)?$|^#!"""

let private isCandidate (line: string) : bool = line.TrimStart().StartsWith '#'

/// dotnet fsi does not define COMPILED, and the compiler cannot be told not to.
let withoutCompiled (line: string) : string =
    if condition.IsMatch line then
        Regex.Replace(line, @"\bCOMPILED\b", "COMPILED_BUT_NOT_BY_TRAP")
    else
        line

/// The numbers of the lines whose first word the compiler's tokenizer takes for code.
let private linesOfCode (lines: string[]) : int list =
    let texts = (coreType "Collections.FSharpList`1").MakeGenericType typeof<string>

    let defined =
        call (texts.GetMethod "Cons") null [ "INTERACTIVE"; texts.GetProperty("Empty").GetValue null ]

    let tokenizers = compilerType "Tokenization.FSharpSourceTokenizer"
    let tokenizer = call (tokenizers.GetConstructors()).[0] null [ defined ]

    let scan = (compilerType "Tokenization.FSharpLineTokenizer").GetMethod "ScanToken"

    let rec kindsIn (line: obj) (state: obj) (kinds: string list) =
        let scanned = call scan line [ state ]

        match property "Item1" scanned, property "Item2" scanned with
        | null, next -> List.rev kinds, next
        | token, next -> kindsIn line next (string (property "ColorClass" (property "Value" token)) :: kinds)

    let isCode (state: obj) (line: string) =
        let reader =
            call (tokenizers.GetMethod "CreateLineTokenizer") tokenizer [ line.TrimStart() ]

        match kindsIn reader state [] with
        | ("Comment" | "String" | "InactiveCode") :: _, next -> false, next
        | _, next -> true, next

    let start =
        (compilerType "Tokenization.FSharpTokenizerLexState").GetProperty("Initial").GetValue null

    let answers, _ = Array.mapFold isCode start lines
    List.filter (Array.get answers) [ 0 .. lines.Length - 1 ]

/// The numbers, from 0, of the lines that are directives. The compiler is asked only where the lines above one leave
/// a doubt, and only once for the same lines.
let find (lines: string[]) : Set<int> =
    let last = Array.tryFindIndexBack isCandidate lines |> Option.defaultValue -1
    let head = lines[..last]
    let answerIn (entry: string) = Path.Combine(entry, "code.txt")

    let ask (entry: string) =
        File.WriteAllLines(answerIn entry, List.map string<int> (linesOfCode head))

    let read (entry: string) =
        File.ReadAllLines(answerIn entry) |> Seq.map Int32.Parse |> List.ofSeq

    let code =
        if head |> Array.forall (fun line -> plain.IsMatch line) then
            [ 0..last ]
        else
            ScriptCache.fetch ("directives" :: List.ofArray head) ask read

    code |> List.filter (fun number -> isCandidate lines[number]) |> set
