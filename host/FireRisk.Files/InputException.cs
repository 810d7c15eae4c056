namespace FireRisk.Files;

/// <summary>A user's file that cannot be read. The message names the file, the line and the cause.</summary>
internal sealed class InputException(string file, long? line, string cause, Exception? inner = null)
    : Exception(line is null ? $"{file}: {cause}" : $"{file}, line {line}: {cause}", inner)
{
    public string File { get; } = file;

    public long? Line { get; } = line;

    public string Cause { get; } = cause;

    /// <summary>How to settle it at the command line: the end of the message, which a page replaces with its own.</summary>
    public string? Flags { get; private init; }

    public InputException SettledBy(string flags) => new(File, Line, $"{Cause} {flags}", InnerException) { Flags = flags };
}
