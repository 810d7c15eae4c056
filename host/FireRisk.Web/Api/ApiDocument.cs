using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace FireRisk.Web.Api;

/// <summary>What the OpenAPI document says beyond what ASP.NET Core reads from the routes and their types.</summary>
internal static class ApiDocument
{
    private const string Token = "token";

    public static RouteHandlerBuilder Is(this RouteHandlerBuilder route, string operation, string summary) =>
        route.WithName(operation).WithSummary(summary);

    public static void Configure(OpenApiOptions options)
    {
        var schemas = new ApiSchemas();
        options.CreateSchemaReferenceId = schemas.NameOf;
        options.AddOperationTransformer(DescribeAnswersAsync);
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new OpenApiInfo
            {
                Title = "FireRisk",
                Version = "1",
                Description = "Times are UTC, and null means unknown. Fields, routes and kinds of alert may be added.",
            };
            document.AddComponent<IOpenApiSecurityScheme>(
                Token, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(Token, document)] = [] }];

            // Without a server, the paths count from wherever the document was fetched.
            document.Servers = null;
            schemas.Correct(document);
            return Task.CompletedTask;
        });
    }

    private static async Task DescribeAnswersAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        const string Problem = "Problem";
        OpenApiSchema problem = await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), null, cancellation);
        context.Document!.AddComponent<IOpenApiSchema>(Problem, problem);
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "A refusal or a failure, whose detail names the cause.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new() { Schema = new OpenApiSchemaReference(Problem, context.Document) },
            },
        };

        if (operation.Parameters?.Any(parameter => parameter.Name == "cursor") == true
            && operation.Responses["200"] is OpenApiResponse page)
        {
            page.Headers = new Dictionary<string, IOpenApiHeader>
            {
                ["Link"] = new OpenApiHeader
                {
                    Description = "The address of the next page, with rel=\"next\". The last page has none.",
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                },
            };
        }
    }
}
