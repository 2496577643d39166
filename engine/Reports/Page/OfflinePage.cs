using System.Net;
using System.Text;
using System.Text.Json;

namespace Trap.Engine;

/// <summary>Writes one HTML file that needs no network, with its styles, its data and all its scripts.</summary>
internal static class OfflinePage
{
    private const string Signature = "<meta name=\"generator\" content=\"Trap\">";

    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

    public static OutputFile File(string name) => OutputFile.Marked(name, Signature);

    /// <param name="stream">Where the page goes.</param>
    /// <param name="title">Plain text.</param>
    /// <param name="body">The file in this folder that holds the markup.</param>
    /// <param name="scripts">The files in this folder to run, in order.</param>
    /// <param name="writeData">Writes the fields of the scripts' <c>data</c>. Users' text travels only here.</param>
    public static void Write(
        Stream stream,
        string title,
        string body,
        IEnumerable<string> scripts,
        Action<Utf8JsonWriter> writeData
    )
    {
        void Put(string text) => stream.Write(Encoding.UTF8.GetBytes(text));

        void Embed(string before, string resource, string after)
        {
            using Stream content = typeof(OfflinePage).Assembly.GetManifestResourceStream(resource)
                ?? throw new FileNotFoundException(null, resource);
            Put(before);
            content.CopyTo(stream);
            Put(after);
        }

        Put(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            {Signature}
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{WebUtility.HtmlEncode(title)}</title>

            """
        );
        Embed("<style>\n", "page.css", "</style>\n</head>\n");
        Embed("<body>\n", body, "<script type=\"application/json\" id=\"data\">");

        // The writer's default encoder escapes "<", so no name can end the script element.
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            writeData(json);
            json.WriteEndObject();
        }

        Put("</script>\n");
        foreach (string script in (string[])["plotly.js", "elements.js", "charts.js", .. scripts])
        {
            Embed("<script>\n", script, "\n</script>\n");
        }

        Put("</body>\n</html>\n");
    }
}
