using System.Xml;

namespace FrbBayes.Files.Formats;

/// <summary>Reads XML without its DTD, so that no entity is ever expanded or fetched. Using one is then an error.</summary>
internal static class SafeXml
{
    private static XmlReaderSettings Settings =>
        new()
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            CloseInput = true,
        };

    public static XmlReader Open(Stream stream) => XmlReader.Create(stream, Settings);

    public static XmlReader Open(string text) => XmlReader.Create(new StringReader(text), Settings);

    /// <summary>Stops at each element inside the current one, at any depth, and gives its name.</summary>
    public static IEnumerable<string> Descendants(this XmlReader xml)
    {
        int depth = xml.NodeType == XmlNodeType.Element ? xml.Depth : -1;
        if (xml.IsEmptyElement)
            yield break;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml.LocalName;
        }
    }
}
