using System.Net;
using System.Text;
using FireRisk.Service.People;
using FireRisk.Web.Access;

namespace FireRisk.Service.Tests;

/// <summary>Somebody with a browser that keeps cookies and follows no redirect, or a program with a token.</summary>
internal sealed class Person : IDisposable
{
    public const string Password = "correct horse battery";

    private const string FormToken = "__RequestVerificationToken";

    private readonly HttpClient _http;
    private readonly Func<Uri> _host;

    /// <summary>Not logged in.</summary>
    public Person(TestHost host)
        : this(() => host.Http, new CookieContainer())
    {
    }

    public Person(Func<Uri> host, CookieContainer cookies)
    {
        (_host, Cookies) = (host, cookies);
        _http = new HttpClient(new HttpClientHandler { AllowAutoRedirect = false, CookieContainer = cookies, UseProxy = false });
    }

    public CookieContainer Cookies { get; }

    public User User { get; private init; } = null!;

    /// <summary>Sent with every request.</summary>
    public Dictionary<string, string> Headers { get; } = [];

    /// <summary>Adds a user, who chooses <see cref="Password"/> at their link. With no buildings, they have all.</summary>
    public static async Task<Person> LogInAsync(TestHost host, Role role, params string[] buildings)
    {
        var person = new Person(host) { User = AddUser(host, role, buildings) };
        string link = host.Get<PasswordLinks>().For(person.User.Id);
        Answer answer = await person.PostAsync(link, ("password", Password));
        Assert.True(answer.Location == "/", $"{answer.Status}: {answer.Refusal}");
        return person;
    }

    /// <summary>Adds a user, and holds a token of theirs that may do all that they may.</summary>
    public static Person WithToken(TestHost host, Role role, params string[] buildings)
    {
        User user = AddUser(host, role, buildings);
        string token =
            host.Get<ApiTokens>().Create(user.Id, "Tests", mayChange: role >= Role.Manager, mayRecord: role >= Role.Manager);
        return new Person(host) { User = user, Headers = { ["Authorization"] = $"Bearer {token}" } };
    }

    public Task<Answer> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    /// <summary>Posts a form with a valid anti-forgery token.</summary>
    public async Task<Answer> PostAsync(string path, params (string Name, string Value)[] fields) =>
        await PostBareAsync(path, [.. fields, await FormTokenAsync()]);

    public Task<Answer> PostBareAsync(string path, params (string Name, string Value)[] fields) =>
        SendAsync(HttpMethod.Post, path, new FormUrlEncodedContent(fields.Select(f => KeyValuePair.Create(f.Name, f.Value))));

    public Task<Answer> PostJsonAsync(string path, string json) =>
        SendAsync(HttpMethod.Post, path, new StringContent(json, Encoding.UTF8, "application/json"));

    public Task<Answer> LogInAsync(string email, string password = Password, string page = "/login") =>
        PostAsync(page, ("email", email), ("password", password));

    /// <summary>The anti-forgery field, which is good for any form until the person logs in or out.</summary>
    public async Task<(string Name, string Value)> FormTokenAsync()
    {
        Answer page = await GetAsync("/login");
        page = page.Status == HttpStatusCode.OK ? page : await GetAsync("/add-user");
        page = page.Body.Contains(FormToken) ? page : await GetAsync("/tokens");
        return (FormToken, page.Html.QuerySelector($"[name={FormToken}]")!.GetAttribute("value")!);
    }

    public async Task<Answer> SendAsync(HttpMethod method, string path, HttpContent? content = null)
    {
        using var request = new HttpRequestMessage(method, new Uri(_host(), path)) { Content = content };
        foreach ((string name, string value) in Headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using HttpResponseMessage response = await _http.SendAsync(request);
        string body = await response.Content.ReadAsStringAsync();
        return new Answer(response.StatusCode, body, response.Headers, response.Content.Headers.ContentType?.MediaType);
    }

    public void Dispose() => _http.Dispose();

    private static User AddUser(TestHost host, Role role, string[] buildings)
    {
        UserStore users = host.Get<UserStore>();
        long number = users.All().Select(user => user.Id).DefaultIfEmpty().Max() + 1;
        return users.Add(
            new UserDetails($"{role} {number}", $"{role}{number}@example.org", role, host.Buildings(buildings)));
    }
}
