using System.Globalization;

namespace FireRisk.Files.Text;

/// <summary>Opens a user's file so that it can be read more than once, and refuses one that is too large.</summary>
internal static class InputFile
{
    public const int Megabyte = 1 << 20;

    public static Stream Open(string path, long maxBytes)
    {
        FileStream file = OpenShared(path);
        if (!file.CanSeek)
        {
            using (file)
            {
                return Copy(file, path, maxBytes);
            }
        }

        if (file.Length > maxBytes)
        {
            file.Dispose();
            throw TooLarge(path, maxBytes);
        }

        return file;
    }

    /// <summary>Copies a pipe or an upload. A large copy is a temporary file, which goes when it is closed.</summary>
    public static Stream Copy(Stream source, string name, long maxBytes)
    {
        if (source.CanSeek && source.Length - source.Position > maxBytes)
        {
            throw TooLarge(name, maxBytes);
        }

        Stream copy = source.CanSeek && source.Length <= Megabyte ? new MemoryStream() : new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 4096, FileOptions.DeleteOnClose);
        try
        {
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = source.Read(buffer)) > 0;)
            {
                if (copy.Length + count > maxBytes)
                {
                    throw TooLarge(name, maxBytes);
                }

                copy.Write(buffer, 0, count);
            }

            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    /// <summary>For a file that was opened under a wider limit.</summary>
    public static void RequireWithin(Stream file, string name, long maxBytes)
    {
        if (file.Length > maxBytes)
        {
            throw TooLarge(name, maxBytes);
        }
    }

    /// <summary>Up to <paramref name="count"/> bytes from the start.</summary>
    public static byte[] Head(Stream stream, int count)
    {
        byte[] head = new byte[count];
        stream.Position = 0;
        return head[..stream.ReadAtLeast(head, count, throwOnEndOfStream: false)];
    }

    private static FileStream OpenShared(string path)
    {
        try
        {
            // Excel and loggers keep a file open for writing.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = failure switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file.",
                _ when Directory.Exists(path) => "this is a folder, not a file.",
                UnauthorizedAccessException => "you have no permission to read it.",
                _ => failure.Message,
            };
            throw new InputException(path, null, cause, failure);
        }
    }

    public static InputException TooLarge(string name, long maxBytes) => new(name, null, string.Create(
        CultureInfo.InvariantCulture, $"the file is larger than the limit of {(double)maxBytes / Megabyte:0.###} MB."));
}
