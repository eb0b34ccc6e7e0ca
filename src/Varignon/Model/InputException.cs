namespace Varignon;

/// <summary>The input is wrong. The message says where, what, and what to do, and is fit to show to a user.</summary>
/// <param name="message">Where, what, and what to do.</param>
/// <param name="cause">The fault that revealed it, if any.</param>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
