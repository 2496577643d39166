module Trap.Tests.Program

open System.Reflection
open Expecto

/// Test modules are internal, since they use the product's internals; Expecto's own search would miss them.
let private allTests () =
    [
        for holder in Assembly.GetExecutingAssembly().GetTypes() do
            for property in holder.GetProperties(BindingFlags.Static ||| BindingFlags.Public ||| BindingFlags.NonPublic) do
                if property.IsDefined typeof<TestsAttribute> then
                    property.GetValue null :?> Test
    ]

[<EntryPoint>]
let main arguments =
    // A run goes on without a worker that fails. In tests, and in the commands that they start, it must not.
    System.Environment.SetEnvironmentVariable("TRAP_STRICT", "1")

    runTestsWithCLIArgs [ No_Spinner; Colours 0 ] arguments (TestList(allTests (), Normal))
