/// Builds the master of a small model by hand, and reads it by the names of its variables.
module internal Trap.Tests.Masters

open Trap.Engine

/// A machine of so many hours, with what it costs to qualify in each scenario. Without costs it is qualified.
type Candidate = string * float * float list

/// Every job has the same demand in each period, and takes an hour a piece on every machine.
let shopOf (jobs: string list) periods (demand: int) (candidates: Candidate list) =
    let jobs = jobs |> List.mapi (fun j name -> Job(name, j))
    let machines = candidates |> List.mapi (fun k (name, _, _) -> Machine(name, k))

    Factory(
        jobs,
        machines,
        List.init periods (fun t -> Period(string (t + 1), t)),
        [ "nominal"; "worst" ],
        [
            for job in jobs do
                for machine, (_, _, costs) in List.zip machines candidates ->
                    Route(job, machine, 1.0, costs.IsEmpty, Array.ofList costs)
        ],
        Array2D.create jobs.Length periods demand,
        Array2D.init machines.Length periods (fun k _ -> let _, hours, _ = candidates[k] in hours),
        Array.create machines.Length 0.5
    )

let shop = shopOf [ "J" ] 1

type View(model: LinearModel, master: Master) =
    let names = Array.map model.VariableName master.Columns
    let placeOf name = Array.findIndex ((=) name) names

    member _.Has(name: string) = Array.contains name names

    /// The machines on which job J has work in period 1.
    member this.Machines =
        [ "A"; "B"; "C"; "D" ] |> List.filter (fun k -> this.Has $"x[J,%s{k},1]")

    member _.IsInteger(name: string) = master.Model.IsInteger[placeOf name]

    member _.UpperOf(name: string) = master.Model.Upper[placeOf name]

    /// The coefficients and limits of each row that holds just these variables.
    member _.RowsOn(variables: string list) =
        let rows, wanted = master.Model.Rows, List.map placeOf variables

        [
            for row in 0 .. rows.LineCount - 1 do
                let terms =
                    Map(Array.zip (rows.Indices(row).ToArray()) (rows.Values(row).ToArray()))

                if set terms.Keys = set wanted then
                    List.map terms.get_Item wanted, master.Model.RowLower[row], master.Model.RowUpper[row]
        ]

let private masterWith (prepare: Layout -> ActiveSet -> unit) (rows: string list) (declared: Trap.Dsl.Model) =
    let model = Trap.Dsl.Model.compile declared
    let layout = Disaggregation(Layout(model, model.Structure)).Apply()
    let active = ActiveSet layout
    prepare layout active

    for name in rows do
        active.Rows.Add(Seq.find (fun row -> model.RowName row = name) (seq { 0 .. model.RowCount - 1 }))
        |> ignore

    View(model, Master(layout, active))

let private activateWork (layout: Layout) (active: ActiveSet) =
    active.Subblocks.UnionWith [ 0 .. layout.SubblockCount - 1 ]

/// The master that a run starts with.
let firstMaster = masterWith (fun _ _ -> ()) []

/// The master with all the work and these rows active.
let masterOf = masterWith activateWork

/// The same after the first job has overfilled a machine by itself.
let oversizedMasterOf =
    masterWith (fun layout active ->
        activateWork layout active
        active.Oversized.Add 0 |> ignore)
