using System.Text.Json;

namespace Trap.Engine;

/// <summary>A choice as the command line and the JSON files spell it, such as "three-stage".</summary>
internal static class Keyword
{
    public static string Of(Enum choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());
}
