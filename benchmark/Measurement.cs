using System.Text.Json;

namespace Trap.Benchmark;

/// <summary>One whole process of trap solve, seen from outside.</summary>
/// <param name="Seconds">From its start to its end.</param>
/// <param name="Megabytes">Its peak resident memory.</param>
/// <param name="Result">Its result.json; null where it was killed at a cap.</param>
internal sealed record Measurement(double Seconds, double Megabytes, JsonElement? Result)
{
    public const string Header =
        "| Case | Seconds | MB | Status | Plans | Proven | Solves | Phases, in seconds | Check |\n"
        + "| --- | --: | --: | --- | --: | --: | --: | --- | --- |";

    public string Status => Result?.GetProperty("status").GetString() ?? "killed";

    /// <summary>The proven tolerance, as the result states it.</summary>
    public string Within =>
        Result is { } result && result.TryGetProperty("within", out JsonElement within)
            ? JsonSerializer.Serialize(within)
            : "null";

    /// <summary>How it ended, the range of its plans and what it has proven.</summary>
    public string Outline =>
        Points is [_, ..] points
            ? $"{Status} in {Seconds:F0} s and {Megabytes:F0} MB; {points.Length} plans, excess "
                + $"{points.Min(point => point[0]):F2} to {points.Max(point => point[0]):F2}; within {Within}"
            : $"no plan in {Seconds:F0} s";

    public JsonElement[] Solutions => Result is { } result ? [.. result.GetProperty("solutions").EnumerateArray()] : [];

    /// <summary>The work that each worker has counted.</summary>
    public (string Name, double Work)[] Workers =>
        Result is { } result && result.GetProperty("statistics").TryGetProperty("workers", out JsonElement workers)
            ?
            [
                .. workers
                    .EnumerateArray()
                    .Select(own => (own.GetProperty("name").GetString()!, own.GetProperty("work").GetDouble())),
            ]
            : [];

    public double[][] Points =>
        [
            .. Solutions.Select(solution =>
                solution.GetProperty("values").EnumerateArray().Select(value => value.GetDouble()).ToArray()
            ),
        ];

    /// <summary>
    /// Reading, building and preparing: all that comes before the first solve, less the runtime's own start.
    /// </summary>
    public double StartUp =>
        Phases.Where(phase => phase.Name is "read" or "build" or "prepare").Sum(phase => phase.Value.GetDouble());

    private JsonProperty[] Phases =>
        Result is { } result ? [.. result.GetProperty("statistics").GetProperty("phases").EnumerateObject()] : [];

    public string Row(string name, string check)
    {
        string phases = string.Join(", ", Phases.Select(phase => $"{phase.Name} {phase.Value.GetDouble():F1}"));
        int proven = Solutions.Count(solution => solution.GetProperty("proven").GetBoolean());
        return $"| {name} | {Seconds:F1} | {Megabytes:F0} | {Status} | {Solutions.Length} | {proven} "
            + $"| {Result?.GetProperty("statistics").GetProperty("solves")} | {phases} | {check} |";
    }
}
