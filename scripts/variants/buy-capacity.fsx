#load "../build.fsx"
#r "../../.build/Trap.Engine.dll"
#r "../../.build/Trap.Dsl.dll"

open Trap.Engine
open Trap.Dsl

let shiftPrice =
    Setting.number "shift" 2.0 "the price of an extra shift on one machine for one period; 0 for none"

let shiftSize =
    Setting.number "shift-size" 0.5 "the hours of that shift, as a share of the machine's own"

let machinePrice =
    Setting.number "machine" 0.0 "the price of a second machine of a kind; 0 for none"

let outsidePrice =
    Setting.number "subcontract" 0.0 "the price of an hour's work that is done outside; 0 for none"

let build (input: Input) : Model =
    let factory = input.Factory
    let places = Seq.allPairs factory.Machines factory.Periods

    for setting in [ shiftPrice; shiftSize; machinePrice; outsidePrice ] do
        if input.Get setting < 0.0 then
            raise (InputException $"--set %s{setting.Name}: give 0 or more.")

    let ifOffered (price: Setting<float>) (keys: 'Key seq) =
        if input.Get price > 0.0 then keys else Seq.empty

    // (2b) limits a route by its machine's hours, so it is declared for the most that can be bought.
    let size = input.Get shiftSize

    let trap =
        Trap.declare (factory.WithCapacity(fun k t -> (2.0 + size) * factory.Capacity(k, t)))

    let shift = variables2 "shift" Binary (ifOffered shiftPrice places)
    let second = variables2 "second machine" Binary (ifOffered machinePrice places)

    let outside =
        variables2 "subcontracted" Integer (ifOffered outsidePrice trap.Demanded)

    let bought (k: Machine) (t: Period) =
        size * sum (shift[k, All].Where((=) t))
        + sum (second[k, All].Where(fun start -> start.Index <= t.Index))

    let allowance (k: Machine) (t: Period) =
        trap.Allowance(k, t, factory.Capacity(k, t))

    // Bought hours are filled up to the threshold, and the excess stays within the machine's own hours.
    let capacity =
        constraints "2d" {
            for k, t in places ->
                trap.Load(k, t)
                <== allowance k t + factory.Capacity(k, t) * (factory.Threshold k * bought k t)
        }

    let withinOwnHours =
        constraints "2d limit" { for k, t in places -> allowance k t <== factory.Capacity(k, t) }

    let demand =
        constraints "2a" {
            for j, t in trap.Demanded ->
                sum (trap.X[j, All, t]) + sum (outside[j, All].Where((=) t))
                == factory.Demand(j, t)
        }

    let oneOfEach =
        constraints "one second machine" {
            for k in ifOffered machinePrice factory.Machines -> sum (second[k, All]) <== 1
        }

    let fastest (j: Job) =
        factory.RoutesOf j
        |> Seq.map _.Hours
        |> Seq.sort
        |> Seq.tryHead
        |> Option.defaultValue 1.0

    let price =
        input.Get shiftPrice * sum (shift[All, All])
        + input.Get machinePrice * sum (second[All, All])
        + input.Get outsidePrice
          * sum [ for j in factory.Jobs -> fastest j * sum (outside[j, All]) ]

    trap.Robust
    |> Model.replace demand
    |> Model.replace capacity
    |> (if factory.Overload = Overload.Hours then
            Model.replace withinOwnHours
        else
            id)
    |> Model.add oneOfEach
    |> Model.addToScenarios price
    |> Model.reportOn factory

let variant =
    Variant.define
        "Extra shifts, second machines and subcontracting can be bought beside qualifications."
        [ shiftPrice; shiftSize; machinePrice; outsidePrice ]
        build

Variant.run variant
