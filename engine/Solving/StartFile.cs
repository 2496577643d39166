namespace Trap.Engine;

/// <summary>Reads plans to start from, in a table like qualifications.csv.</summary>
internal static class StartFile
{
    private const string NameInResult = "qualifications.csv";

    /// <summary>
    /// The plans of a table or of a result folder. One with a route or a period that the factory lacks is left out,
    /// with a warning.
    /// </summary>
    public static List<StartingPlan> Read(string path, LoadedModel loaded, ReadOptions options, Action<string> warn) =>
        loaded.Factory is { } factory
            ? Match(PlanTable.Each(TableAt(path), options, warn), factory, loaded.Model, warn)
            : throw new InputException("--start takes a factory's qualifications, and this model is of no factory.");

    /// <summary>
    /// The decisions of the plans in a result folder, as far as they mean anything to this model. The file is read at
    /// once, since the run will replace it.
    /// </summary>
    public static Func<IEnumerable<Assignment>>? EarlierIn(string folder, LoadedModel loaded)
    {
        string path = Path.Combine(folder, NameInResult);
        if (loaded.Factory is not { } factory || !File.Exists(path))
        {
            return null;
        }

        try
        {
            List<PlanTable> plans = PlanTable.Each(path, new ReadOptions(), _ => { });
            return () => Match(plans, factory, loaded.Model, _ => { }).Select(start => start.Values);
        }
        catch (InputException)
        {
            // Nobody asked for these starts, so a file that cannot be read is no fault.
            return null;
        }
    }

    private static string TableAt(string path) => Directory.Exists(path) ? Path.Combine(path, NameInResult) : path;

    private static List<StartingPlan> Match(
        List<PlanTable> plans,
        Factory factory,
        LinearModel model,
        Action<string> warn
    )
    {
        Dictionary<(Job, Machine, Period), int> columns = PlanVariables
            .Named(model, PlanVariables.Qualified)
            .ToDictionary(z => (z.Job, z.Machine, z.Period), z => z.Column);
        int ColumnOf(Qualification due) =>
            columns.GetValueOrDefault((due.Route.Job, due.Route.Machine, due.Period), -1);
        List<StartingPlan> starts = [];
        foreach (PlanTable plan in plans)
        {
            try
            {
                int[] chosen =
                [
                    .. plan.On(factory).Qualifications.Select(ColumnOf).Where(column => column >= 0).Order(),
                ];
                starts.Add(
                    new StartingPlan(plan.Name, new(chosen, Array.ConvertAll(chosen, _ => 1.0)), IsWhole: false)
                );
            }
            catch (InputException misfit)
            {
                warn($"The start {plan.Name} was left out. {misfit.Message}");
            }
        }

        return starts;
    }
}
