/// A factory that gains or loses members equals the input that is edited likewise.
module internal Trap.Tests.ReshapingTests

open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Workspace

let private read (routings: string list) (demand: string list) (capacity: string list) : Factory =
    use scratch = new Scratch()

    let write (table: string) (header: string) (rows: string list) =
        scratch.Write($"%s{table}.csv", String.concat "\n" (header :: rows)) |> ignore

    write "routings" "job,machine,hours,qualified,nominal_cost,worst_cost,ready_from,valid_to" routings
    write "demand" "job,period,quantity" demand
    write "capacity" "machine,period,hours" capacity
    FactoryReader.Read scratch.Root

let private routings =
    [ "A,M,1,yes,2,3,,2"; "A,N,2,no,4,5,3,"; "B,M,3,no,6,7,,"; "B,N,4,yes,,,," ]

let private demand = [ "A,1,5"; "A,2,6"; "A,3,7"; "B,1,8"; "B,3,9" ]

let private capacity =
    [ "M,1,50"; "M,2,60"; "M,3,70"; "N,1,80"; "N,2,90"; "N,3,99" ]

let private factory () = read routings demand capacity

let private without (part: string) =
    List.filter (fun (row: string) -> not (row.Contains part))

let private equals (name: string) (edited: unit -> Factory) (change: Factory -> Factory) =
    test name {
        let modelOf (factory: Factory) =
            Rows.allOf (Trap.robust factory), string (Trap.robust factory)

        Expect.equal (modelOf (change (factory ()))) (modelOf (edited ())) "the model"
    }

[<Tests>]
let tests =
    testList
        "reshaping a factory"
        [
            equals
                "a job is dropped"
                (fun () -> read (without "A," routings) (without "A," demand) capacity)
                _.WithJobs([ "B" ])
            equals
                "a machine is dropped"
                (fun () -> read (without "M," routings) demand (without "M," capacity))
                _.WithMachines([ "N" ])
            equals
                "the first period is dropped, and the routes keep their dates"
                (fun () -> read routings (without ",1," demand) (without ",1," capacity))
                _.WithPeriods([ "2"; "3" ])
            equals
                "the last period is dropped"
                (fun () -> read routings (without ",3," demand) (without ",3," capacity))
                _.WithPeriods([ "1"; "2" ])
            equals
                "a job, a machine and a period are added"
                (fun () ->
                    let hours = [ "M,4,70"; "N,4,99"; "P,1,40"; "P,2,40"; "P,3,40"; "P,4,40" ]
                    read (routings @ [ "C,P,2,no,1,2,," ]) (demand @ [ "C,4,3" ]) (capacity @ hours))
                (fun old ->
                    let larger =
                        old.WithJobs([ "A"; "B"; "C" ]).WithMachines([ "M"; "N"; "P" ]).WithPeriods
                            [ "1"; "2"; "3"; "4" ]

                    let c, p = larger.Job "C", larger.Machine "P"

                    larger
                        .WithRoutes([ yield! larger.Routes; Route(c, p, 2.0, false, [ 1.0; 2.0 ]) ])
                        .WithDemand(fun j t -> if j = c && t.Name = "4" then 3 else larger.Demand(j, t))
                        .WithCapacity(fun k t -> if k = p then 40.0 else larger.Capacity(k, t)))

            test "slips are refused" {
                let old = factory ()

                let expect (part: string) (action: unit -> Factory) =
                    Expect.stringContains (refusal action) part part

                expect "given twice" (fun () -> old.WithJobs [ "A"; "A" ])
                expect "at least one machine" (fun () -> old.WithMachines [])
                expect "time order" (fun () -> old.WithPeriods [ "2"; "1" ])

                expect "belongs to another factory" (fun () ->
                    old.WithJobs([ "B" ]).WithDemand(fun j t -> old.Demand(j, t)))
            }
        ]
