using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Trap.Engine;

/// <summary>A JSON file in which a study keeps its state. It names its format, and is replaced at one stroke.</summary>
internal static class StoredJson
{
    private const int Format = 1;

    private static readonly JsonSerializerOptions Style = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Null where there is no such file.</summary>
    public static T? Read<T>(string folder, string name)
        where T : class
    {
        string path = Path.Combine(folder, name);
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            // On Windows, a reader that shares less would stop a running case from replacing the file.
            using var stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            using JsonDocument json = JsonDocument.Parse(stream);
            return json.Deserialize<Header>(Style) switch
            {
                { Generator: "trap", Format: Format } => json.Deserialize<T>(Style),
                { Generator: "trap", Format: > Format } => throw new InputException(
                    $"{path} was written by a newer Trap, so this one leaves it alone. Update Trap."
                ),
                _ => throw new JsonException(),
            };
        }
        catch (JsonException)
        {
            throw new InputException(
                $"{path} is damaged, or was not written by Trap. Move it, or choose another folder."
            );
        }
    }

    public static void Write<T>(string folder, string name, T content)
    {
        JsonObject json = JsonSerializer.SerializeToNode(content, Style)!.AsObject();
        json.Insert(0, "format", Format);
        json.Insert(1, "generator", "trap");
        OutputFolder.Replace(
            folder,
            [(OutputFile.Marked(name, ResultJson.Mark), stream => JsonSerializer.Serialize(stream, json, Style))]
        );
    }

    private sealed record Header(int Format, string Generator);
}
