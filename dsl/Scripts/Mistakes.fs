namespace Trap.Dsl

open System
open System.Diagnostics
open System.IO
open System.Runtime.CompilerServices
open System.Runtime.ExceptionServices
open Trap.Engine

/// Traces an exception back to the analyst's script.
module internal Mistakes =
    /// The name under which the command compiles a script.
    [<Literal>]
    let ScriptAssembly = "Trap.Script"

    let private holder (frame: StackFrame) : Type =
        match frame.GetMethod() with
        | null -> typeof<obj>
        | method -> method.DeclaringType |> Option.ofObj |> Option.defaultValue typeof<obj>

    /// The innermost of these frames that is a line of a script, under the command or under dotnet fsi.
    let inScript (frames: StackFrame seq) : StackFrame option =
        let isScripted (frame: StackFrame) =
            let assembly = (holder frame).Assembly.GetName().Name

            frame.GetFileLineNumber() > 0
            && (assembly = ScriptAssembly
                || assembly.StartsWith("FSI-", StringComparison.Ordinal))

        Seq.tryFind isScripted frames

    let private placeOf (frame: StackFrame) : string =
        $"%s{Path.GetFileName(frame.GetFileName())}, line %d{frame.GetFileLineNumber()}"

    /// An exception's message after its place, with the name of its type where that says something.
    let private describe (place: string) (error: exn) : string =
        match error.GetType().Name with
        | "Exception"
        | "InputException" -> $"%s{place}: %s{error.Message}"
        | name -> $"%s{place}: %s{error.Message} (%s{name})"

    /// The message for an exception that has ended a script.
    let rec explain (script: string) (error: exn) : string =
        match error with
        | :? TypeInitializationException when not (isNull error.InnerException) -> explain script error.InnerException
        | _ ->
            let frame = inScript (StackTrace(error, true).GetFrames())
            describe (frame |> Option.map placeOf |> Option.defaultValue script) error

    /// Runs work. A failure under a line of a script, on any thread, becomes an InputException that names the line.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    let locate (work: unit -> int) : int =
        let boundary = Reflection.MethodBase.GetCurrentMethod()
        let latest: (exn * string) option ref = ref None

        // The stack is read at the throw, since the compiler rewords a failure in a family's body and so loses its trace.
        let note =
            EventHandler<FirstChanceExceptionEventArgs>(fun _ thrown ->
                StackTrace(true).GetFrames()
                |> Seq.takeWhile (fun frame -> frame.GetMethod() <> boundary)
                |> inScript
                |> Option.iter (fun frame -> latest.Value <- Some(thrown.Exception, placeOf frame)))

        AppDomain.CurrentDomain.FirstChanceException.AddHandler note

        try
            try
                work ()
            with error ->
                match latest.Value with
                | Some(cause, place) when error.Message.Contains cause.Message ->
                    raise (InputException(describe place error))
                | _ -> reraise ()
        finally
            AppDomain.CurrentDomain.FirstChanceException.RemoveHandler note
