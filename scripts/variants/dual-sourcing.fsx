#load "../build.fsx"
#r "../../.build/Trap.Engine.dll"
#r "../../.build/Trap.Dsl.dll"

open Trap.Engine
open Trap.Dsl

let jobs =
    Setting.names
        "jobs"
        "the jobs, with commas between them; by default those in a dual-sourcing table, or the new ones"

let by =
    Setting.text "by" "" "the period by which both machines are qualified; by default the last"

/// The jobs that need two machines, each with the period by which it needs them.
let deadlines (input: Input) : (Job * Period) list =
    let factory = input.Factory

    let usual =
        match input.Get by with
        | "" -> Seq.last factory.Periods
        | name -> factory.Period name

    let periodIn (row: InputRow) =
        if row.IsEmpty "period" then
            usual
        else
            row.Period(factory, "period")

    let newJobs =
        factory.Jobs |> Seq.filter (factory.RoutesOf >> Seq.exists _.Qualified >> not)

    match input.Get jobs, input.TryTable("dual-sourcing", "job") with
    | [], Some table -> [ for row in table.Rows -> row.Job(factory, "job"), periodIn row ]
    | [], None -> [ for j in newJobs -> j, usual ]
    | names, _ -> [ for name in names -> factory.Job name, usual ]

let build (input: Input) : Model =
    let trap = Trap.declare input.Factory

    let deadline =
        deadlines input
        |> List.sortBy (fun (_, t) -> t.Index)
        |> List.distinctBy fst
        |> dict

    let qualifiedAnyway (route: Route) = route.IsQualifiedIn deadline[route.Job]

    let candidates (j: Job) =
        [
            for route in input.Factory.RoutesOf j do
                if route.IsCandidate && not (qualifiedAnyway route) then
                    j, route.Machine
        ]

    // A route counts once, however often it is qualified.
    let ready = variables2 "ready" Binary (Seq.collect candidates deadline.Keys)

    let inTime (j: Job) (k: Machine) = trap.QualifiedBy(j, k, deadline[j])

    let sources (j: Job) =
        (input.Factory.RoutesOf j |> Seq.filter qualifiedAnyway |> Seq.length)
        + sum (ready[j, All])

    trap.Robust
    |> Model.add (constraints "ready in time" { for j, k in ready.Keys -> ready[j, k] <== inTime j k })
    |> Model.add (constraints "two sources" { for j in deadline.Keys -> sources j >== 2 })

let variant =
    Variant.define "Named jobs need two qualified machines by a given period." [ jobs; by ] build

Variant.run variant
