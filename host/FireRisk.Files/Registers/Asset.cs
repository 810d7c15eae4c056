using FireRisk.Files.Tables;
using FireRisk.Files.Yaml;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Registers;

/// <summary>A site, building, board, circuit or cable, as the keys that a register's rows have given it so far.</summary>
internal sealed class Asset(TableFile file, long line)
{
    private readonly OrderedDictionary<string, YamlValue> _keys = [];
    private readonly OrderedDictionary<string, Asset> _parts = new(Names.Comparer);
    private string _partsKey = "";

    public TableFile File => file;

    public long Line => line;

    public bool HasParts => _parts.Count > 0;

    public string? this[string key] => _keys.GetValueOrDefault(key)?.Scalar;

    public Asset Part(string key, string name, long at, out bool isNew)
    {
        _partsKey = key;
        isNew = !_parts.TryGetValue(name, out Asset? part);
        if (part is null)
        {
            part = _parts[name] = new Asset(file, at);
            part.Set("name", name, at);
        }

        return part;
    }

    /// <summary>A board has a row for each circuit. Rows that disagree about it may be two boards of one name.</summary>
    public void Set(string key, string? value, long at)
    {
        if (value is not null && !_keys.TryAdd(key, Scalar(value, at)) && !Names.Same(this[key], value))
        {
            throw file.Error(at, $"{Quoted.Text(this["name"]!)} has the {key} {Quoted.Text(value)} here, and "
                + $"{Quoted.Text(this[key]!)} on line {_keys[key].Line}. If they are two, name the column that tells them "
                + "apart.");
        }
    }

    public void Set(string key, Asset value) => _keys[key] = value.ToYaml();

    public void Remove(string key) => _keys.Remove(key);

    public YamlValue ToYaml()
    {
        List<(YamlValue, YamlValue)> mapping = [.. _keys.Select(key => (Scalar(key.Key, key.Value.Line), key.Value))];
        if (HasParts)
        {
            mapping.Add(
                (Scalar(_partsKey, line), new(file.Name, line) { Sequence = [.. _parts.Values.Select(part => part.ToYaml())] }));
        }

        return new YamlValue(file.Name, line) { Mapping = mapping };
    }

    private YamlValue Scalar(string text, long at) => new(file.Name, at) { Scalar = text };
}
