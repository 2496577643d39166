using System.Globalization;
using System.Text;

namespace Trap.Engine;

/// <summary>Gathers the faults of an input, so that the user hears of all of them at once.</summary>
internal sealed class Problems
{
    private const int MostListed = 100;
    private const int MostSought = 10_000;
    private const int LongestQuote = 60;

    private readonly List<string> listed = [];

    public int Count { get; private set; }

    /// <summary>A user's text in quotes, shortened and safe to print.</summary>
    public static string Quote(string text) =>
        $"\"{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text)}\"";

    /// <summary>The text with every character that could steer a terminal spelled out.</summary>
    public static string Printable(string text)
    {
        var shown = new StringBuilder(text.Length);
        foreach (char letter in text)
        {
            _ = IsControl(letter)
                ? shown.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:X4}")
                : shown.Append(letter);
        }

        return shown.ToString();
    }

    /// <summary>
    /// Control characters, those that reorder the text around them, and the two that XML cannot hold.
    /// </summary>
    public static bool IsControl(char letter) =>
        char.IsControl(letter)
        || letter is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE';

    /// <summary>A fault that ends the reading at once.</summary>
    public static InputException Refusal(string place, string fault) => new(Printable($"{place}: {fault}"));

    public void Add(string place, string fault) => Add(Printable($"{place}: {fault}"));

    /// <summary>Runs one step of the reading; where the step is refused, notes why and gives null.</summary>
    public T? Attempt<T>(Func<T?> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (InputException refusal) when (Count < MostSought)
        {
            Add(refusal.Message);
            return null;
        }
    }

    /// <summary>The same for a step that gives nothing.</summary>
    public void Attempt(Action step) =>
        Attempt<object>(() =>
        {
            step();
            return null;
        });

    public void ThrowIfAny()
    {
        if (Count == 1)
        {
            throw new InputException(listed[0]);
        }

        if (Count > 1)
        {
            string count = Count < MostSought ? $"{Count}" : $"at least {Count}";
            string heading =
                $"The input has {count} problems{(Count > listed.Count ? $". The first {listed.Count}" : "")}:";
            throw new InputException(string.Join(Environment.NewLine + "  ", listed.Prepend(heading)));
        }
    }

    private void Add(string message)
    {
        if (listed.Count < MostListed)
        {
            listed.Add(message);
        }

        if (++Count >= MostSought)
        {
            ThrowIfAny();
        }
    }
}
