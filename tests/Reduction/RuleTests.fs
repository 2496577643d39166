/// Each rule of the relaxation, where it applies and where it must not.
module internal Trap.Tests.RuleTests

open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Masters

let private full = [ "2d[A,1]" ]

/// A is qualified, and B, C and D cost more and more.
let private rising: Candidate list =
    [ "A", 20.0, []; "B", 20.0, [ 1; 1 ]; "C", 20.0, [ 2; 2 ]; "D", 20.0, [ 3; 3 ] ]

let private changed (change: TrapModel -> Model -> Model) (factory: Factory) =
    let trap = Trap.declare factory
    change trap trap.Robust

let private expectMachines (expected: string list) (master: View) =
    Expect.equal master.Machines expected "the machines in the master"

let private switches machines =
    [ for k in machines -> $"s[J,%s{k},1]" ]

let private withLot (lot: int) =
    changed (fun trap ->
        Model.add (constraints "lot" { for j, k, t in trap.X.Keys -> trap.X[j, k, t] >== lot * trap.S[j, k, t] }))

let private withBigM (most: int) (trap: TrapModel) =
    Model.replace (constraints "2e" { for j, k, t in trap.Z.Keys -> trap.X[j, k, t] <== most * trap.Z[j, k, t] })

let private isGated (master: View) =
    master.Has "z[J,B,1]" && not (master.RowsOn [ "s[J,B,1]"; "z[J,B,1]" ]).IsEmpty

let private dropping =
    [
        test "work that nothing rewards or counts is left out" {
            shop 8 rising |> Trap.robust |> firstMaster |> expectMachines []
        }

        test "work that an objective counts is kept" {
            shop 8 rising
            |> changed (fun trap -> Model.replaceObjective "excess" (sum trap.X[All, All, All]))
            |> firstMaster
            |> expectMachines [ "A" ]
        }

        test "work is left out while it has a machine that no objective counts" {
            shop 8 rising
            |> changed (fun trap -> Model.addToScenarios (sum trap.X[All, trap.Factory.Machine "B", All]))
            |> firstMaster
            |> expectMachines []
        }

        test "a cheaper machine stands in for dearer ones" {
            shop 8 rising |> Trap.robust |> masterOf full |> expectMachines [ "A"; "B" ]
        }

        test "a machine that is dearer in one scenario is no stand-in" {
            shop 8 (List.updateAt 1 ("B", 20.0, [ 1; 9 ]) rising)
            |> Trap.robust
            |> masterOf full
            |> _.Machines
            |> fun machines -> Expect.containsAll machines [ "B"; "C" ] "both are efficient"
        }

        test "a machine whose capacity is active is no stand-in" {
            shop 8 rising
            |> Trap.robust
            |> masterOf ("2d[B,1]" :: full)
            |> expectMachines [ "A"; "B"; "C" ]
        }

        for wanted, machines in [ 1, [ "A"; "B" ]; 2, [ "A"; "B"; "C" ] ] do
            test $"a row that asks for %d{wanted} machines takes as many stand-ins" {
                shop 8 rising
                |> changed (fun trap -> Model.add (constraints "quota" { sum trap.Z[All, All, All] >== wanted }))
                |> masterOf full
                |> expectMachines machines
            }

        test "a machine is spare beside tau that are as cheap and as roomy" {
            (shop 30 rising).WithTau 3
            |> Trap.robust
            |> oversizedMasterOf full
            |> expectMachines [ "A"; "B"; "C" ]
        }

        test "a roomier machine is not spare" {
            (shop 30 (List.updateAt 3 ("D", 25.0, [ 3; 3 ]) rising)).WithTau 3
            |> Trap.robust
            |> oversizedMasterOf full
            |> expectMachines [ "A"; "B"; "C"; "D" ]
        }

        test "a later qualification gives way to an earlier one" {
            let master = shopOf [ "J" ] 2 8 rising |> Trap.robust |> masterOf full
            Expect.equal (master.UpperOf "z[J,B,1]", master.UpperOf "z[J,B,2]") (1.0, 0.0) "bounds"
        }

        test "a later qualification that is cheaper stays" {
            let master =
                shopOf [ "J" ] 2 8 rising
                |> changed (fun trap -> Model.replaceObjective "worst" (sum trap.Z[All, All, trap.Factory.Periods[0]]))
                |> masterOf full

            Expect.equal (master.UpperOf "z[J,B,1]", master.UpperOf "z[J,B,2]") (1.0, 1.0) "bounds"
        }
    ]

let private loosening =
    [
        for rows, bound, name in
            [
                full, 30.0, "is raised to the demand"
                "2d[B,1]" :: full, 20.0, "stays while the capacity is active"
            ] do
            test $"the bound of a link %s{name}" {
                let master = shop 30 rising |> Trap.robust |> masterOf rows
                Expect.equal (master.RowsOn [ "x[J,B,1]"; "s[J,B,1]" ]) [ [ 1.0; -bound ], -infinity, 0.0 ] "the link"
            }

        for rows, isWhole, name in
            [
                full, false, "is continuous"
                "2c[J,1]" :: full, true, "is whole once (2c) was broken"
            ] do
            test $"a switch %s{name}" {
                let master = shop 8 rising |> Trap.robust |> masterOf rows
                Expect.equal (master.IsInteger "s[J,B,1]") isWhole "integrality"
            }
    ]

let private cutting =
    let perspective = [ "x[J,B,1]"; "n[1]"; "s[J,B,1]" ]

    [
        test "an oversized job must fit a machine by itself, in perspective form" {
            let master = shop 30 rising |> Trap.robust |> oversizedMasterOf full
            Expect.equal (master.RowsOn perspective) [ [ 1.0; -20.0; -10.0 ], -infinity, 0.0 ] "x <= 20 n + 10 s"
        }

        test "a job that fits under the threshold gets no such row" {
            let master = shop 8 rising |> Trap.robust |> oversizedMasterOf full
            Expect.isEmpty (master.RowsOn perspective) "rows"
        }

        test "each number of machines has its least excess" {
            let master = (shop 31 rising).WithTau 3 |> Trap.robust |> oversizedMasterOf full
            let cuts = master.RowsOn("n[1]" :: switches master.Machines)

            let leastWith count =
                List.max [ for coefficients, least, _ in cuts -> least - count * coefficients[1] ]

            // 16 pieces on one of two machines, and 11 on one of three, against 10 free hours of 20.
            Expect.equal (Expectations.rounded [ leastWith 2.0; leastWith 3.0 ]) [ 0.3; 0.05 ] "excess"
        }

        test "work that an unlimited machine can take has no least excess" {
            let master = shop 31 rising |> Trap.robust |> masterOf full

            for coefficients, least, _ in master.RowsOn("n[1]" :: switches [ "A"; "B" ]) do
                Expect.isGreaterThanOrEqual coefficients[2] least "using B meets the cut"
        }

        for lot, most in [ 12, 2.0; 10, 3.0 ] do
            test $"30 pieces in lots of %d{lot} use at most %g{most} machines" {
                let master = (shop 30 rising).WithTau 3 |> withLot lot |> oversizedMasterOf full
                let limits = [ for _, _, upper in master.RowsOn(switches master.Machines) -> upper ]
                Expect.equal (List.min limits) most "the limit on the switches"
            }
    ]

let private rewriting =
    [
        test "a big-M row becomes an implication, and keeps its stand-ins" {
            let master = shop 8 rising |> changed (withBigM 8) |> masterOf full
            Expect.isTrue (isGated master) "s <= z"
            expectMachines [ "A"; "B" ] master
        }

        test "a big-M row that also limits the work stays" {
            let master = shop 8 rising |> changed (withBigM 5) |> masterOf ("2e[J,B,1]" :: full)
            Expect.equal (master.RowsOn [ "x[J,B,1]"; "z[J,B,1]" ]) [ [ 1.0; -5.0 ], -infinity, 0.0 ] "x <= 5 z"
        }

        test "a switch that another row rewards is not tied to the qualification" {
            let ready (trap: TrapModel) =
                withBigM 8 trap
                >> Model.add (constraints "ready" { sum trap.S[All, All, All] >== 2 })

            Expect.isFalse (shop 8 rising |> changed ready |> masterOf ("2e[J,B,1]" :: full) |> isGated) "s <= z"
        }

        for jobs, machines, name in
            [
                [ "J" ], [ "A"; "B" ], "a fixture that one job needs moves to the stand-in"
                [ "J"; "K" ], [ "A"; "B"; "C" ], "a shared fixture keeps the machines that it could make the cheaper"
            ] do
            test name {
                shopOf jobs 2 8 rising
                |> changed (Auxiliaries.fixtures (fun _ -> "part") (fun _ -> 1.5))
                |> masterOf ("fixture[J,B]" :: full)
                |> expectMachines machines
            }

        for worst, machines, name in
            [
                2.0, [ "A"; "B" ], "a machine with no larger an overrun stands in"
                5.0, [ "A"; "B"; "C" ], "a machine with a larger overrun is no stand-in"
            ] do
            test name {
                shopOf [ "J" ] 2 8 [ "A", 20.0, []; "B", 20.0, [ 1; worst ]; "C", 20.0, [ 2; 4 ] ]
                |> changed (Auxiliaries.overruns 2)
                |> masterOf ("overrun[J,B]" :: full)
                |> expectMachines machines
            }
    ]

[<Tests>]
let tests =
    testList "rules of the relaxation" (dropping @ loosening @ cutting @ rewriting)
