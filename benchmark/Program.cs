using Trap.Benchmark;

// dotnet run --project benchmark -c Release -- [--trap PROGRAM] [--instances 2,6]
//     [--release PROGRAM] [--tool PROGRAM] [--glpk-loop FILE.py] [SUITE ...]
string? Take(List<string> words, string option)
{
    int place = words.IndexOf(option);
    string? value = place < 0 ? null : words.ElementAtOrDefault(place + 1);
    words.RemoveRange(Math.Max(place, 0), value is null ? 0 : 2);
    return value;
}

List<string> words = [.. args];
using var bench = new Bench(Take(words, "--trap"));
string[] instances = (Take(words, "--instances") ?? "2,4,6,7,10").Split(',');
string? release = Take(words, "--release");
var suites = new Suites(bench, instances);
OrderedDictionary<string, Action> byName = new([
    .. suites.ByName,
    .. new OverheadSuites(bench, instances, release, Take(words, "--tool"), suites.Summary).ByName,
    .. new BusySuites(bench, release, suites.Summary).ByName,
    .. new ChangeSuites(bench, instances, suites.Summary).ByName,
    .. new RuleSuites(bench, suites.Summary).ByName,
    new("workers", new WorkerSuite(bench, suites.Summary).Run),
    .. new ModelFileSuites(bench, release, Take(words, "--glpk-loop"), suites.Summary).ByName,
]);
if (words.Find(word => !byName.ContainsKey(word)) is { } unknown)
{
    Console.Error.WriteLine($"There is no suite \"{unknown}\". Choose from {string.Join(", ", byName.Keys)}.");
    return 2;
}

Console.WriteLine(Measurement.Header);
foreach (string name in words.Count > 0 ? words : [.. byName.Keys])
{
    byName[name]();
}

Console.WriteLine();
suites.Summary.ForEach(Console.WriteLine);
return bench.WrongResults == 0 ? 0 : 1;
