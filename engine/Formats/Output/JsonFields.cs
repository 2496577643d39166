using System.Text.Json;

namespace Trap.Engine;

/// <summary>
/// The kinds of field in Trap's JSON. Numbers are tidied, and those that JSON cannot hold become null.
/// </summary>
internal static class JsonFields
{
    public static void WriteFigure(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteFigureValue(value);
    }

    public static void WriteFigures(this Utf8JsonWriter json, string name, IEnumerable<double>? values) =>
        json.WriteList(name, values, value => json.WriteFigureValue(value));

    public static void WriteTexts(this Utf8JsonWriter json, string name, IEnumerable<string> texts) =>
        json.WriteList(name, texts, json.WriteStringValue);

    public static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> writeFields
    ) => json.WriteList(name, items, item =>
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        });

    private static void WriteList<T>(this Utf8JsonWriter json, string name, IEnumerable<T>? items, Action<T> write)
    {
        if (items is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartArray(name);
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    private static void WriteFigureValue(this Utf8JsonWriter json, double? value)
    {
        if (value is double number && double.IsFinite(number))
        {
            json.WriteNumberValue(Numbers.Tidy(number));
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
