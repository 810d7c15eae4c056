using System.Security.Cryptography;
using System.Text;
using FireRisk.Service.People;
using Microsoft.Extensions.Primitives;

namespace FireRisk.Web.Posts;

/// <summary>
/// One sending of a form. The anti-forgery token differs at each load of a page, so the same token with the same content is the
/// same act. The token is never stored, and so can key whatever is: the fields and the answer may both hold a password.
/// </summary>
internal sealed class Post
{
    private const string TokenField = "__RequestVerificationToken";
    private const int NonceLength = 12;
    private const int TagLength = 16;

    private readonly byte[] _sealingKey;

    private Post(string token, string content)
    {
        (Page, Content) = (Secret.Hash(token), content);
        _sealingKey = KeyFrom(token, "answer");
    }

    /// <summary>Tells one load of a page from every other.</summary>
    public string Page { get; }

    /// <summary>Tells what was sent, and where to.</summary>
    public string Content { get; }

    /// <returns>Null if it is no form from one of the pages.</returns>
    public static async Task<Post?> ReadAsync(HttpRequest request)
    {
        if (!HttpMethods.IsPost(request.Method) || !request.HasFormContentType)
        {
            return null;
        }

        IFormCollection form = await request.ReadFormAsync();
        if (form[TokenField].FirstOrDefault() is not { Length: > 0 } token)
        {
            return null;
        }

        using var content = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, KeyFrom(token, "content"));
        Add(request.Path + request.QueryString);
        foreach ((string name, StringValues values) in form.OrderBy(field => field.Key, StringComparer.Ordinal))
        {
            foreach (string? value in values)
            {
                Add(name);
                Add(value ?? "");
            }
        }

        foreach (IFormFile file in form.Files)
        {
            await using Stream bytes = file.OpenReadStream();
            Add(file.FileName);
            content.AppendData(await SHA256.HashDataAsync(bytes));
        }

        return new Post(token, Convert.ToHexStringLower(content.GetHashAndReset()));

        void Add(string text) => content.AppendData(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }

    public byte[] Seal(byte[] answer)
    {
        byte[] nonce = RandomNumberGenerator.GetBytes(NonceLength);
        (byte[] tag, byte[] cipher) = (new byte[TagLength], new byte[answer.Length]);
        using var aes = new AesGcm(_sealingKey, TagLength);
        aes.Encrypt(nonce, answer, cipher, tag);
        return [.. nonce, .. tag, .. cipher];
    }

    public byte[] Unseal(ReadOnlySpan<byte> stored)
    {
        ReadOnlySpan<byte> cipher = stored[(NonceLength + TagLength)..];
        byte[] answer = new byte[cipher.Length];
        using var aes = new AesGcm(_sealingKey, TagLength);
        aes.Decrypt(stored[..NonceLength], cipher, stored.Slice(NonceLength, TagLength), answer);
        return answer;
    }

    private static byte[] KeyFrom(string token, string purpose) =>
        HMACSHA256.HashData(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(purpose));
}
