using System.Globalization;
using System.Xml;

namespace FireRisk.Files.OpenPsa;

/// <summary>An element of an Open-PSA file that knows where it stands.</summary>
internal sealed class XmlNode
{
    public const int MaxDepth = 500;

    private const int MaxElements = 600_000, MaxAttributes = 100;

    private readonly Dictionary<string, string> _attributes = [];

    private XmlNode(string file, int line, string tag, XmlNode? parent)
    {
        File = file;
        Line = line;
        Tag = tag;
        Parent = parent;
    }

    public string File { get; }

    public int Line { get; }

    public string Tag { get; }

    public XmlNode? Parent { get; }

    /// <summary>Without the label and the user's own attributes, which change no result.</summary>
    public List<XmlNode> Children { get; } = [];

    public string Name => Required("name");

    public string? this[string attribute] => _attributes.GetValueOrDefault(attribute);

    public static XmlNode Parse(string text, string file)
    {
        try
        {
            CheckLimits(text, file);
            using var unmetered = new StringReader(text);
            using var reader = XmlReader.Create(unmetered, MeteredXml.Settings);
            reader.MoveToContent();
            XmlNode root = Read(reader, file, null);
            while (reader.Read())
            {
                // Reading to the end finds anything that follows the root.
            }

            return root;
        }
        catch (XmlException failure)
        {
            string hint = failure.Message.Contains("entity", StringComparison.Ordinal) ? " Entities are never loaded." : "";
            throw new InputException(
                file, Math.Max(failure.LineNumber, 1), $"this is not valid XML. {failure.Message}{hint}", failure);
        }
    }

    public InputException Refuse(string cause) => new(File, Line, cause);

    public InputException Unsupported() => Refuse($"<{Tag}> is not supported inside <{Parent?.Tag}>.");

    public string Required(string attribute) =>
        this[attribute] is { Length: > 0 } value ? value : throw Refuse($"<{Tag}> needs the attribute '{attribute}'.");

    public double Number(string attribute) =>
        double.TryParse(Required(attribute), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : throw Refuse($"the {attribute} of <{Tag}> must be a number with a decimal point, not '{this[attribute]}'.");

    public bool Truth() => Required("value") switch
    {
        "true" or "1" => true,
        "false" or "0" => false,
        var other => throw Refuse($"the value of <{Tag}> must be true or false, not '{other}'."),
    };

    /// <summary>Its children, of which there must be from <paramref name="least"/> to <paramref name="most"/>.</summary>
    public List<XmlNode> Holding(int least, int most)
    {
        if (Children.Count >= least && Children.Count <= most)
        {
            return Children;
        }

        string wanted = least == most ? $"{least}" : most == int.MaxValue ? $"at least {least}" : $"{least} to {most}";
        string found = Children.Count == 0 ? "none" : $"{Children.Count}, ending in <{Children[^1].Tag}>";
        throw Refuse($"<{Tag}>{(this["name"] is { } name ? $" '{name}'" : "")} takes {wanted} element(s) here, and has {found}.");
    }

    public XmlNode Only() => Holding(1, 1)[0];

    private static void CheckLimits(string text, string file)
    {
        IXmlLineInfo? position = null;
        InputException Past(string limit) =>
            new(file, Math.Max(position?.LineNumber ?? 1, 1), $"the file is past the limit of {limit}.");

        using var metered =
            new MeteredXml(new StringReader(text), () => Past($"{MeteredXml.MostCharacters} characters in one tag or text"));
        using var reader = XmlReader.Create(metered, MeteredXml.Settings);
        position = (IXmlLineInfo)reader;
        for (int elements = 0; reader.Depth <= MaxDepth && reader.Read(); metered.MovedOn())
        {
            if (reader.NodeType == XmlNodeType.Element && (++elements > MaxElements || reader.AttributeCount > MaxAttributes))
            {
                throw Past($"{MaxElements} elements, with {MaxAttributes} attributes each");
            }
        }
    }

    private static XmlNode Read(XmlReader reader, string file, XmlNode? parent)
    {
        var node = new XmlNode(file, ((IXmlLineInfo)reader).LineNumber, reader.LocalName, parent);
        if (reader.Depth > MaxDepth)
        {
            throw node.Refuse($"elements are nested past the limit of {MaxDepth} levels.");
        }

        bool empty = reader.IsEmptyElement;
        node.ReadAttributes(reader);
        while (!empty && reader.Read() && reader.NodeType != XmlNodeType.EndElement)
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                node.Adopt(Read(reader, file, node));
            }
            else if (node.Tag != "label" && reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA
                && !string.IsNullOrWhiteSpace(reader.Value))
            {
                throw node.Refuse($"<{node.Tag}> holds text, which only <label> may.");
            }
        }

        return node;
    }

    private void ReadAttributes(XmlReader reader)
    {
        while (reader.MoveToNextAttribute())
        {
            // Those in a namespace are XML's own, such as xmlns and xsi:schemaLocation.
            if (reader.NamespaceURI.Length == 0)
            {
                _attributes[reader.Name] = reader.Value.Trim();
            }
        }
    }

    private void Adopt(XmlNode child)
    {
        if (child.Tag is not ("label" or "attributes"))
        {
            Children.Add(child);
        }
    }

    /// <summary>Called once the model is read, so that an unsupported element is named before its attributes are.</summary>
    public void RefuseUnread()
    {
        if (Tag is "float" or "int" or "bool" or "constant" or "pi" or "parameter" or "system-mission-time" or "mission-time"
            or "sequence" or "branch" or "rule" or "event-tree")
        {
            Holding(0, 0);
        }

        if (_attributes.Keys.FirstOrDefault(key => !Takes(key)) is { } unknown)
        {
            throw Refuse($"the attribute '{unknown}' of <{Tag}> is not supported.");
        }

        Children.ForEach(child => child.RefuseUnread());
    }

    private bool Takes(string attribute) => attribute switch
    {
        "name" => true,
        "role" => Tag.StartsWith("define-", StringComparison.Ordinal),
        "type" => Tag is "event",
        "value" => Tag is "float" or "int" or "bool" or "constant",
        "min" => Tag is "atleast" or "cardinality",
        "max" => Tag is "cardinality",
        "unit" => Tag is Definitions.Parameter or "parameter" or "system-mission-time" or "mission-time",
        "event-tree" => Tag is Definitions.InitiatingEvent,
        "functional-event" => Tag is "fork",
        "state" => Tag is "path",
        _ => false,
    };
}
