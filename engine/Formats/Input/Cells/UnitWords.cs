namespace Trap.Engine;

/// <summary>The words of which a <see cref="Unit"/> is made, in lower case.</summary>
internal static class UnitWords
{
    public static Dictionary<string, double> Seconds { get; } =
        Meanings(
            ("h hh hr hrs hour hours hur std stunde stunden tim timme timmar heure heures hora horas ore uur", 3600.0),
            ("min mins mn mm minute minutes minuten minut minuter minuto minutos minuti", 60),
            ("s ss sec secs second seconds sek sekunde sekunden sekund sekunder secondes segundos", 1)
        );

    public static Dictionary<string, string> Spans { get; } =
        Meanings(
            ("lot lots batch batches order los", "lot"),
            ("shift shifts schicht skift", "shift"),
            ("d day days tag tage dag dagar jour", "day"),
            ("wk week weeks woche vecka semaine", "week"),
            ("mo mth month months monat månad mois", "month"),
            ("qtr quarter quarters quartal kvartal", "quarter"),
            ("yr year years annum jahr år", "year")
        );

    public static Dictionary<string, double> Multiples { get; } =
        Meanings(
            ("dozen dozens", 12.0),
            ("hundred hundreds", 100),
            ("k thousand thousands tsd", 1000),
            ("million millions", 1e6)
        );

    public static HashSet<string> Per { get; } = Set("/ per pro je par por for");

    public static HashSet<string> Pieces { get; } =
        Set("pc pcs pce piece pieces unit units part parts item items ea each qty st stk stck stück styck pièces");

    public static HashSet<string> Setup { get; } =
    ["setup", "set up", "set-up", "changeover", "change over", "change-over"];

    public static HashSet<string> Time { get; } = Set("time times runtime cycletime duration");

    public static HashSet<string> Neutral { get; } =
        Set(
            "run running cycle process processing machining machine production operation op standard planned "
                + "work working available avail capacity net gross effective total decimal in of a the period"
        );

    private static HashSet<string> Set(string words) => [.. words.Split(' ')];

    private static Dictionary<string, T> Meanings<T>(params (string Words, T Meaning)[] groups) =>
        groups.SelectMany(group => group.Words.Split(' ').Select(word => (word, group.Meaning))).ToDictionary();
}
