#load "../build.fsx"
#r "../../.build/Trap.Engine.dll"
#r "../../.build/Trap.Dsl.dll"

// When is overtime a better buy than qualifying machines? The study adds a decision to the paper's model, mends a first
// version that has no plan, sweeps the price of overtime, and draws the fronts in overtime-fronts.svg.

open Trap.Engine
open Trap.Dsl

let factory = FactoryReader.Read(__SOURCE_DIRECTORY__ + "/sample-factory")
let trap = Trap.declare factory

// 1. A new decision: a machine may work overtime in a period, which adds a fifth to its hours under the threshold.
let places = Seq.allPairs factory.Machines factory.Periods
let overtime = variables2 "overtime" Binary places
let shifts = sum (overtime[All, All])

let capacity =
    constraints "2d" {
        for k, t in places ->
            let added = 0.2 * factory.Threshold k * factory.Capacity(k, t)
            trap.Load(k, t) <== trap.Allowance(k, t) + added * overtime[k, t]
    }

let withOvertime (budget: float) (price: float) : Model =
    trap.Deterministic
    |> Model.replace capacity
    |> Model.add (constraints "staff" { shifts <== 4 })
    |> Model.add (constraints "budget" { trap.Cost "worst" <== budget })
    |> Model.addToScenarios (price * shifts)

printfn $"%A{withOvertime 1.0 1.0}"

// 2. The first version has no plan, and the notes say how large the budget must be.
let first = Model.solve (withOvertime 1.0 1.0)
first.Print()

// 3. With a budget that will do, each price starts from the plans of the last one.
let solveAt (last: Solution list) (price: float) : (string * Outcome) * Solution list =
    let outcome =
        withOvertime 30.0 price |> Model.solveWith (SolveOptions(Starts = last))

    printfn $"\nAt %g{price} a shift: %A{outcome.Status}, with %d{outcome.Solutions.Length} plans"

    for plan in outcome.Solutions do
        let excess, cost = plan.Value "excess", plan.Value "nominal"
        printfn $"  excess %.3f{excess} for %g{cost}; shifts: %g{outcome.Value(plan, shifts)}"

    ($"%g{price} a shift", outcome), outcome.Solutions

let sweep, _ = List.mapFold solveAt [] [ 0.25; 0.5; 2.0 ]
Outcome.plot "overtime-fronts.svg" "excess" "nominal" sweep

// 4. A closer look at the plan with the most overtime, at the lowest price.
let cheap = snd sweep.Head
let busiest = cheap.Solutions |> List.maxBy (fun plan -> cheap.Value(plan, shifts))

for (k, t), worked in cheap.Values(busiest, overtime) do
    if worked = 1.0 then
        printfn $"%O{k} works overtime in period %O{t}."

printfn $"""%A{cheap.Slacks(busiest, "staff") @ cheap.Slacks(busiest, "budget")}"""

for row, price in cheap.Prices(busiest, "2d", "excess") do
    if price > 0.0 then
        printfn $"An hour more in %s{row.Name} takes %.5f{price} off the excess."
