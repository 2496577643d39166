namespace Trap.Engine;

/// <summary>Reads a text file as what it holds, whatever its name: CSV, a framed list or HTML.</summary>
internal static class TextSheet
{
    /// <summary>The count of the known headers in a row helps to tell a CSV file's separator.</summary>
    public static Sheet Read(string place, string text, Func<object?[], int> countHeaders) =>
        OtherFormats.OfText(text) is { } format ? throw OtherFormats.Refusal(place, format)
        : HtmlSheet.Recognises(text) ? HtmlSheet.Read(place, text)
        : FramedList.Recognises(text) ? FramedList.Read(place, text, countHeaders)
        : CsvSheet.Read(place, text, countHeaders);
}
