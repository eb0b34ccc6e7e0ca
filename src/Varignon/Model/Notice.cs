namespace Varignon;

/// <summary>A warning, with a code by which a program can tell its kind.</summary>
/// <param name="code">Its kind.</param>
/// <param name="text">Its sentence.</param>
public sealed class Notice(string code, string text) : IEquatable<Notice>
{
    /// <summary>Its kind, such as "demand-moved". Codes stay the same from one version to the next.</summary>
    public string Code { get; } = Require.NotNull(code);

    /// <summary>The sentence for people, which may be reworded.</summary>
    public string Text { get; } = Require.NotNull(text);

    /// <summary>Whether both have the same code and text.</summary>
    public bool Equals(Notice? other) => other is not null && Code == other.Code && Text == other.Text;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Notice);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Code, Text);

    /// <summary>The text.</summary>
    public override string ToString() => Text;
}
