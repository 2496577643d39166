namespace Trap.Dsl

open Trap.Engine

/// One way in which the costs of qualifying may turn out.
[<Sealed>]
type CostScenario internal (name: string, probability: float, cost: Expr) =
    /// One of the factory's scenarios, or "sample 1" and so on.
    member _.Name: string = name

    /// How likely it is. Those of all scenarios add up to 1.
    member _.Probability: float = probability

    /// What a plan's qualifications cost in it.
    member _.Cost: Expr = cost

    /// The name.
    override _.ToString() : string = name

module internal CostScenarios =
    [<Literal>]
    let Table = "probabilities"

    /// Lets three scenarios have 0.33 each.
    [<Literal>]
    let private RoundingOfTotal = 0.011

    let private probabilitiesIn (table: InputTable) (scenarios: string seq) : Map<string, float> =
        let add (known: Map<string, float>) (row: InputRow) =
            let refuse (fault: string) =
                raise (InputException $"%s{row.Place}: %s{fault}")

            let written, probability = row.Text "scenario", row.Number "probability"

            let isMeant (name: string) =
                name.Equals(written, System.StringComparison.OrdinalIgnoreCase)

            match Seq.tryFind isMeant scenarios with
            | None ->
                refuse
                    $"""the factory has no scenario %s{Problems.Quote written}. It has %s{String.concat ", " scenarios}."""
            | Some name when known.ContainsKey name ->
                refuse $"scenario %s{Problems.Quote name} is listed twice. Keep one row."
            | Some _ when probability < 0.0 || probability > 1.0 ->
                refuse $"probability %s{Numbers.Show probability} is not from 0 to 1. Write it like 0.25 or 25%%."
            | Some name -> known.Add(name, probability)

        let given = Seq.fold add Map.empty table.Rows
        let total = Seq.sum given.Values

        if abs (total - 1.0) > RoundingOfTotal then
            raise (
                InputException
                    $"The table \"%s{Table}\" adds up to %s{Numbers.Show total}. Make its probabilities add up to 1."
            )

        given |> Map.map (fun _ probability -> probability / total)

    /// The factory's own scenarios, less those that cannot happen. Without a table they are equally likely.
    let own (trap: TrapModel) (table: InputTable option) : CostScenario list =
        let names = trap.Factory.Scenarios

        let probabilities =
            match table with
            | Some table -> probabilitiesIn table names
            | None -> Map [ for name in names -> name, 1.0 / float names.Count ]

        [
            for name in names do
                match probabilities.TryFind name with
                | Some probability when probability > 0.0 -> CostScenario(name, probability, trap.Cost name)
                | _ -> ()
        ]

    /// Each qualification goes its own whole percentage of the way from its nominal to its worst cost.
    let sampled (trap: TrapModel) (count: int) : CostScenario list =
        let nominal, worst = trap.Costs "nominal", trap.Costs "worst"

        let sample (number: int) =
            let random = SeededRandom(number, stream = 0)

            let draw (j: Job, k: Machine) =
                let share = float (random.Whole(0, 100)) / 100.0

                Numbers.Tidy(nominal[j, k] + share * (worst[j, k] - nominal[j, k]))
                * sum (trap.Z[j, k, All])

            CostScenario($"sample %d{number}", 1.0 / float count, sum (List.map draw nominal.Keys))

        List.map sample [ 1..count ]
