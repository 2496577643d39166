namespace Trap.Dsl

open System
open Trap.Engine

/// An objective, or an uncertain objective in one scenario.
type internal Goal =
    {
        Name: string
        Sense: Sense
        IsScenario: bool
        /// The scenario and the objective, where it takes that one's place there.
        Variation: (string * string) option
        /// As it was declared or last replaced.
        Value: Expr
        /// What Model.addToScenarios has added since.
        Extras: Expr list
    }

    member this.Total: Expr = List.fold (+) this.Value this.Extras

/// What guides the fast path. An index of one of the three types has that part in every variable, a variant's own too.
type internal Blocks =
    {
        Block: Type
        Alternative: Type
        Period: Type
        /// The amounts and the switches of each set of work.
        Work: (VariableFamily * VariableFamily) list
    }

/// Constraint families and objectives. A model never changes: the functions in the Model module give new ones.
[<NoComparison; ReferenceEquality; StructuredFormatDisplay("{Text}")>]
type Model =
    internal
        {
            Families: Constraints list
            Goals: Goal list
            Blocks: Blocks option
            Factory: Factory option
            /// The demands beside the factory's own that the result speaks of.
            Demands: DemandScenario list
            /// Declares the standard model of any factory, against which a lack of plans is explained.
            Standard: (Factory -> StandardModel) option
            /// The names under which like declarations count as one, since combined variants each make their own.
            Shared: Set<string>
        }

    member private this.Text: string =
        let aimOf (goal: Goal) =
            let verb =
                if goal.Sense = Sense.Minimise then
                    "minimise"
                else
                    "maximise"

            if goal.IsScenario then $"scenario, %s{verb}" else verb

        Listing.describe [ for goal in this.Goals -> goal.Name, aimOf goal, goal.Total ] this.Families

    /// Its objectives, constraint families and variables, with their sizes.
    override this.ToString() : string = this.Text

/// The standard model of a factory with the nominal cost alone, and the hours that it puts on a machine in a period.
and [<NoComparison; NoEquality>] internal StandardModel =
    {
        Deterministic: Model
        Load: Machine -> Period -> Expr
        /// The pieces of a job that are made in a period.
        Made: Job -> Period -> Expr
    }
