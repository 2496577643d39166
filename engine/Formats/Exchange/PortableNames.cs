using System.Buffers;
using System.Globalization;
using System.Text;

namespace Trap.Engine;

/// <summary>
/// Turns a model's names into legal and distinct ones for a file format, changing as little as it can.
/// </summary>
internal sealed class PortableNames
{
    // Readers stop at 255 characters; the rest is room for a prefix and a number.
    private const int Longest = 240;
    private const string Alphanumeric = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

    private static readonly HashSet<string> LpKeywords = new(
        (
            "min minimize minimise minimum max maximize maximise maximum subject such st st. s.t. "
            + "to that bound bounds free "
            + "gen general generals int integer integers bin binary binaries semi semis sos lazy user pwlobj"
        ).Split(' '),
        StringComparer.OrdinalIgnoreCase
    );

    private readonly SearchValues<char> legal;
    private readonly Func<string, bool> needsPrefix;

    private PortableNames(string symbols, Func<string, bool> needsPrefix) =>
        (legal, this.needsPrefix) = (SearchValues.Create(Alphanumeric + symbols), needsPrefix);

    /// <summary>
    /// Free MPS takes any printable ASCII but blanks. Quotes mean a marker, and a leading $ or * a comment.
    /// </summary>
    public static PortableNames Mps { get; } = new("!#$%&()*+,-./:;<=>?@[\\]^_{|}~", name => name[0] is '$' or '*');

    /// <summary>
    /// LP takes few symbols, and no name that could start a number (2a, e5, inf, nan) or be a keyword.
    /// </summary>
    public static PortableNames Lp { get; } =
        new("!#$%&(),.?@_{}~", name =>
            !(char.IsAsciiLetter(name[0]) || name[0] == '_')
            || name[0] is 'e' or 'E'
            || name.StartsWith("inf", StringComparison.OrdinalIgnoreCase)
            || name.StartsWith("nan", StringComparison.OrdinalIgnoreCase)
            || LpKeywords.Contains(name)
        );

    /// <summary>A name for each one given. Names that would meet are told apart by ~2, ~3 and so on.</summary>
    public string[] Of(IEnumerable<string> names)
    {
        string[] given = [.. names];
        var result = new string[given.Length];
        var taken = new HashSet<string>(given.Length);
        List<(int Place, string Stem)> changed = [];

        // Names that are legal as they stand choose first, so that a changed name never displaces one.
        for (int place = 0; place < given.Length; place++)
        {
            result[place] = Legal(given[place]);
            if (result[place] != given[place] || !taken.Add(result[place]))
            {
                changed.Add((place, result[place]));
            }
        }

        Dictionary<string, int> lastNumber = [];
        foreach ((int place, string stem) in changed)
        {
            while (!taken.Add(result[place]))
            {
                lastNumber[stem] = lastNumber.GetValueOrDefault(stem, 1) + 1;
                result[place] = string.Create(CultureInfo.InvariantCulture, $"{stem}~{lastNumber[stem]}");
            }
        }

        return result;
    }

    public string Legal(string name)
    {
        if (name.AsSpan().ContainsAnyExcept(legal))
        {
            var respelt = new StringBuilder(name.Length);
            foreach (Rune letter in name.EnumerateRunes())
            {
                _ =
                    letter.IsAscii && legal.Contains((char)letter.Value)
                        ? respelt.Append((char)letter.Value)
                        : respelt.Append(StandIn(letter));
            }

            name = respelt.ToString();
        }

        name = name.Length > Longest ? name[..Longest] : name;
        return name.Length == 0 || needsPrefix(name) ? "_" + name : name;
    }

    private static string StandIn(Rune letter) =>
        letter.Value switch
        {
            '[' => "(",
            ']' => ")",
            'ß' => "ss",
            'æ' => "ae",
            'Æ' => "AE",
            'ø' => "o",
            'Ø' => "O",
            'ł' => "l",
            'Ł' => "L",
            _ when Rune.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark => "",
            _ when !Rune.IsLetterOrDigit(letter) => "_",
            _ when letter.ToString().Normalize(NormalizationForm.FormD)[0] is var bare && char.IsAsciiLetter(bare) =>
                bare.ToString(),
            _ => string.Create(CultureInfo.InvariantCulture, $"u{letter.Value:X4}"),
        };
}
