using System.Text;
using Varignon.IO.Problems;

namespace Varignon.IO;

/// <summary>Reads and writes problem files.</summary>
public static class ProblemFile
{
    /// <summary>Reads a problem file and the files that it names, which are found relative to it.</summary>
    /// <exception cref="InputException">
    /// A file is missing or wrong. The message names it and the place in it.
    /// </exception>
    public static Scenario Read(string path) => ProblemReader.Read(path).Load();

    /// <summary>Reads a self-contained problem. It may name no file, so the text can come from anyone.</summary>
    /// <exception cref="InputException">The text is wrong, or names a file.</exception>
    public static Scenario Parse(string json) =>
        ProblemReader.Parse(Encoding.UTF8.GetBytes(json.TrimStart('\uFEFF')), "the problem", folder: null).Load();

    /// <summary>
    /// Writes a self-contained problem file in the user's coordinates. Reading it gives the same problem.
    /// </summary>
    public static void Write(Stream stream, Scenario scenario) => ProblemWriter.Write(stream, scenario);
}
