using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using FireRisk.Service.Alerts;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace FireRisk.Web.Api;

/// <summary>
/// Names the document's schemas, and makes them true of the answers. ASP.NET Core tells whether a field can be null from its
/// setter, which these types lack, and would have a generated client refuse any field that is added later.
/// </summary>
internal sealed class ApiSchemas
{
    private const string TypePrefix = "Api";

    private readonly ConcurrentDictionary<string, JsonTypeInfo> _types = new();

    public string? NameOf(JsonTypeInfo type)
    {
        if (OpenApiOptions.CreateDefaultSchemaReferenceId(type) is not { } name)
        {
            return null;
        }

        name = name.StartsWith(TypePrefix, StringComparison.Ordinal) ? name[TypePrefix.Length..] : name;
        _types[name] = type;
        return name;
    }

    public void Correct(OpenApiDocument document)
    {
        foreach ((string name, IOpenApiSchema named) in document.Components!.Schemas!)
        {
            if (named is not OpenApiSchema schema || !_types.TryGetValue(name, out JsonTypeInfo? type))
            {
                continue;
            }

            if (schema.Enum is { Count: > 0 })
            {
                schema.Type = JsonSchemaType.String;
            }
            else if (type.Kind == JsonTypeInfoKind.Object && type.Type.DeclaringType != typeof(AlertStepRoutes))
            {
                CorrectAnswer(schema, type);
            }
        }
    }

    private static void CorrectAnswer(OpenApiSchema schema, JsonTypeInfo type)
    {
        schema.AdditionalPropertiesAllowed = true;
        schema.Required = type.Properties.Where(field => field.ShouldSerialize is null).Select(field => field.Name).ToHashSet();
        foreach (JsonPropertyInfo field in type.Properties.Where(field => field is { Set: null, Get: not null }))
        {
            var property = (PropertyInfo)field.AttributeProvider!;
            bool nullable = new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable;
            switch (schema.Properties![field.Name])
            {
                case OpenApiSchema plain when !nullable:
                    plain.Type &= ~JsonSchemaType.Null;
                    break;
                case OpenApiSchemaReference other when nullable:
                    schema.Properties[field.Name] =
                        new OpenApiSchema { OneOf = [new OpenApiSchema { Type = JsonSchemaType.Null }, other] };
                    break;
            }
        }
    }
}
