namespace Trap.Dsl

open System.Linq
open Trap.Engine

/// How a variant's model differs from the paper's model of the same factory.
[<NoComparison; NoEquality>]
type internal Difference =
    {
        Variant: string
        Model: Model
        /// By name, each family that it adds or replaces, and None for each that it removes.
        Families: (string * Constraints option) list
        /// The same for objectives, apart from what Model.addToScenarios has added to them.
        Goals: (string * Goal option) list
    }

/// Finds differences by what the rows say, since each variant makes a declaration of its own.
module internal Difference =
    let private haveSameRows (first: Constraints) (second: Constraints) : bool =
        let one, other = Compiler.flatten first, Compiler.flatten second

        let variablesOf (flat: FlatFamily) = List.map fst flat.Numbering.Starts

        (variablesOf one).Length = (variablesOf other).Length
        && List.forall2 (fun (own: VariableFamily) -> own.IsLike) (variablesOf one) (variablesOf other)
        && one.Rows.Lower.SequenceEqual other.Rows.Lower
        && one.Rows.Upper.SequenceEqual other.Rows.Upper
        && one.Rows.ToMatrix().HasSameLines(other.Rows.ToMatrix())

    let private areSameGoals (first: Goal) (second: Goal) : bool =
        let asRow (goal: Goal) =
            constraints goal.Name { goal.Value <== 0 }

        (first.Sense, first.IsScenario) = (second.Sense, second.IsScenario)
        && haveSameRows (asRow first) (asRow second)

    let private changes (nameOf: 'Part -> string) areSame (before: 'Part list) (after: 'Part list) =
        let isAmong (parts: 'Part list) (test: 'Part -> bool) (part: 'Part) =
            parts |> List.exists (fun known -> nameOf known = nameOf part && test known)

        [
            for part in after do
                if not (isAmong before (areSame part) part) then
                    nameOf part, Some part
            for part in before do
                if not (isAmong after (fun _ -> true) part) then
                    nameOf part, None
        ]

    let between (paper: Model) (variant: string) (model: Model) : Difference =
        {
            Variant = variant
            Model = model
            Families = changes (fun (family: Constraints) -> family.Name) haveSameRows paper.Families model.Families
            Goals = changes (fun (goal: Goal) -> goal.Name) areSameGoals paper.Goals model.Goals
        }

    let isNone (difference: Difference) : bool =
        difference.Families.IsEmpty
        && difference.Goals.IsEmpty
        && difference.Model.Demands.IsEmpty
        && difference.Model.Goals |> List.forall _.Extras.IsEmpty

    /// The variables in the rows that it adds or replaces.
    let variablesInRows (difference: Difference) : VariableFamily list =
        let census = Census()

        for family in List.choose snd difference.Families do
            family.WriteTo(RowSink(fun _ row -> census.Add row))

        census.Families

    /// The variables in all that it adds or replaces.
    let variables (difference: Difference) : VariableFamily list =
        let census = Census()
        let changed = List.choose snd difference.Goals |> List.map _.Value

        for value in changed @ List.collect _.Extras difference.Model.Goals do
            census.Add(value, 1.0)

        List.distinct (variablesInRows difference @ census.Families)
