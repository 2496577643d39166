/// What a real plant adds to the paper's model: qualifications with dates and families, and overload in hours.
/// For a factory without these, each function gives the paper's own term.
module internal Trap.Dsl.Plant

open Trap.Engine

/// The routes that have a z. The first route of a family on a machine has it for all of them.
let decided (factory: Factory) : Route[] =
    factory.Routes
    |> Seq.filter (fun route -> route.IsCandidate && obj.ReferenceEquals(factory.Families.LeadOf route, route))
    |> Seq.toArray

/// The z that qualifies a route, by period.
let starts (factory: Factory) (z: Variables<Job, Machine, Period>) (route: Route) : Slice<Period> =
    z[factory.Families.LeadOf(route).Job, route.Machine, All]

/// Whether a qualification was done early enough for the route to be used in a period.
let doneInTime (route: Route) (starts: Slice<Period>) (t: Period) : Expr =
    sum (starts.Where(fun start -> start.Index + route.LeadTime <= t.Index))

/// The z that count against γ in a period. What a given plan began before the horizon does not.
let counted (factory: Factory) (starts: Slice<Job * Machine>) (t: Period) : Slice<Job * Machine> =
    if t.Index = 0 && factory.Routes |> Seq.exists _.WasBegun then
        starts.Where(fun (j, k) -> not (factory.RouteOf(j, k).WasBegun))
    else
        starts

let hasDates (factory: Factory) : bool =
    factory.Routes
    |> Seq.exists (fun route -> not (isNull route.ReadyFrom && isNull route.ValidTo))

/// (2e) for the periods before a qualification that is under way is ready, and after today's has ended.
let outsideDates
    (name: string)
    (work: (Route * Period) seq)
    (qualifiedBy: Route -> Period -> Expr)
    (s: Variables<Job, Machine, Period>)
    : Constraints =
    constraints name {
        for route, t in work do
            if route.Qualified && not (route.IsQualifiedIn t) then
                qualifiedBy route t >== s[route.Job, route.Machine, t]
    }

/// A measure of the load above the thresholds.
[<NoComparison; NoEquality>]
type Measure =
    {
        /// The objective.
        Excess: Expr
        /// The right side of (2d), for a machine that has so many hours.
        Allowance: Machine -> Period -> float -> Expr
        /// Keeps a machine within its own hours.
        Limit: Machine -> Period -> Constraint
    }

/// The hours above the threshold, of every machine in every period.
let inHours (name: string) (factory: Factory) : Measure =
    let over =
        variables2 name Continuous (Seq.allPairs factory.Machines factory.Periods)

    let reserve (k: Machine) (t: Period) =
        factory.Capacity(k, t) - factory.Threshold k * factory.Capacity(k, t)

    {
        Excess = sum (over[All, All])
        Allowance = fun k t hours -> over[k, t] + factory.Threshold k * hours
        Limit = fun k t -> over[k, t] <== reserve k t
    }
