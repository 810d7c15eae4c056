using System.CommandLine;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FireRisk.Cli.Tests.Upgrades;

/// <summary>What scripts and programs written for release 0.1.0 rely on.</summary>
public class ReleasedSurfaceTests
{
    [Fact]
    public void EveryCommand_TakesTheFlagsThatItTook()
    {
        RootCommand root = CommandLine.Root();
        foreach ((string path, JsonNode? flags) in Release010.Json("flags.json"))
        {
            Command command = path.Split(' ', StringSplitOptions.RemoveEmptyEntries).Aggregate(
                (Command)root, (parent, name) => parent.Subcommands.Single(child => child.Name == name));
            IEnumerable<string> taken =
                command.Options.Concat(root.Options).SelectMany(option => option.Aliases.Append(option.Name));

            Assert.Empty(flags!.AsArray().GetValues<string>().Except(taken).Select(flag => $"{path} {flag}"));
        }
    }

    [Fact]
    public async Task EveryCommand_GivesTheFieldsThatItGave()
    {
        using var scratch = new Scratch();
        List<string> gone = [];
        foreach ((string line, JsonNode? released) in Release010.Json("fields.json"))
        {
            List<string> fields = [.. Fields(await Run.Json([.. line.Split(' ').Select(InPlace)]), "")];
            gone.AddRange(released!.AsArray().GetValues<string>().Where(field => !IsAmong(fields, field))
                .Select(field => $"{line}: {field}"));
        }

        Assert.True(gone is [], string.Join('\n', gone));

        string InPlace(string word) => word.StartsWith("examples/", StringComparison.Ordinal)
            ? Repository.PathOf(word)
            : word.Replace("TEMP", scratch.Folder, StringComparison.Ordinal);
    }

    // The build refuses a removal. It allows additions, but one to an interface breaks whoever has implemented it.
    [Theory]
    [InlineData("host/FireRisk.Risk")]
    [InlineData("shared/FireRisk.Protocol")]
    [InlineData("firmware/FireRisk.Meter")]
    public void NoReleasedType_HasANewAbstractMember(string project)
    {
        string[] shipped = File.ReadAllLines(Repository.PathOf($"{project}/PublicAPI.Shipped.txt"));
        List<Type> released =
            [.. Assembly.Load(Path.GetFileName(project)).ExportedTypes.Where(type => shipped.Contains(type.FullName))];

        IEnumerable<string> required =
            from type in released
            from method in type.GetMethods().Where(method => method.IsAbstract && method.DeclaringType == type)
            where !method.Name.StartsWith('<')
            select $"{type.FullName}.{(method.IsSpecialName ? method.Name.Split('_', 2)[1] : method.Name)}";

        Assert.NotEmpty(released);
        Assert.DoesNotContain(required, member => !shipped.Any(line => line.Contains(member, StringComparison.Ordinal)));
    }

    // A field that was null may have a value now.
    private static bool IsAmong(List<string> fields, string field) => field.EndsWith(" null", StringComparison.Ordinal)
        ? fields.Exists(other => other.StartsWith(field[..^" null".Length], StringComparison.Ordinal))
        : fields.Contains(field);

    private static IEnumerable<string> Fields(JsonElement value, string path) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(field => Fields(field.Value, $"{path}.{field.Name}")),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => Fields(item, $"{path}[]")),
        JsonValueKind.True or JsonValueKind.False => [$"{path} boolean"],
        _ => [$"{path} {value.ValueKind.ToString().ToLowerInvariant()}"],
    };
}
