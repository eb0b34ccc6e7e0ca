namespace Varignon.IO;

/// <summary>Reads and writes whole files, and turns the system's refusals into input errors.</summary>
internal static class Disk
{
    public static byte[] Read(string path)
    {
        try
        {
            bool isTooLarge = new FileInfo(path) is { Exists: true, Length: > Limits.Bytes };
            return isTooLarge ? throw Limits.TooLarge(path) : File.ReadAllBytes(path);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"There is no file \"{path}\". Check its name and folder.", fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            string message = Directory.Exists(path)
                ? $"{path} is a folder. Name a file in it."
                : $"{path} cannot be read: {fault.Message}";
            throw new InputException(message, fault);
        }
    }

    /// <summary>
    /// A text file's content as valid UTF-8 without a byte-order mark, for callers that pass on no warnings.
    /// </summary>
    public static ReadOnlyMemory<byte> AsUtf8(byte[] content, string name) => TextEncoding.ToUtf8(content, name, null);

    /// <summary>Runs something that needs real files, as SQLite does, in a folder that is removed afterwards.</summary>
    public static void InTemporaryFolder(Action<string> work)
    {
        var folder = CreateTemporaryFolder();
        try
        {
            work(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static DirectoryInfo CreateTemporaryFolder()
    {
        try
        {
            return Directory.CreateTempSubdirectory("varignon");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The temporary folder {Path.GetTempPath()} is missing or cannot be written. "
                + $"Create it, or set {(OperatingSystem.IsWindows() ? "TEMP" : "TMPDIR")} to one that can.",
                fault);
        }
    }

    /// <summary>
    /// Refuses a path that cannot be written or is one of the inputs, so that the user hears of it before a long
    /// search.
    /// </summary>
    public static void CheckOutput(string path, IEnumerable<string> inputs)
    {
        if (Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new InputException($"{path} cannot be written. Name a file in a folder that exists.");
        }

        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        bool IsOutput(string input) => File.Exists(input) && Resolve(input).Equals(Resolve(path), comparison);
        if (File.Exists(path) && inputs.Any(IsOutput))
        {
            throw new InputException(
                $"{path} is one of the inputs, and would be overwritten. Choose another name for the output.");
        }
    }

    /// <summary>Writes beside the target and renames, so that a reader never finds half a file.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        string temporary = $"{path}.{Path.GetRandomFileName()}.tmp";
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{path} cannot be written: {fault.Message.Replace(temporary, path, StringComparison.Ordinal)}", fault);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>The full path with every link in it followed.</summary>
    private static string Resolve(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } folder)
        {
            return path;
        }

        var entry = new FileInfo(Path.Combine(Resolve(folder), Path.GetFileName(path)));
        return entry.LinkTarget is { } target ? Resolve(Path.Combine(entry.DirectoryName!, target)) : entry.FullName;
    }
}
