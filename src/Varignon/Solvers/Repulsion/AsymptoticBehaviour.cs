namespace Varignon.Solvers.Repulsion;

/// <summary>What a cost does as the site moves far away, in the direction where it does best.</summary>
internal enum AsymptoticBehaviour
{
    /// <summary>It grows, or the site cannot go far.</summary>
    Rising,

    /// <summary>It stops changing beyond the reach.</summary>
    Flat,

    /// <summary>It tends to a limit, or changes so slowly that no frame would show its turning.</summary>
    Fading,

    /// <summary>It falls without end.</summary>
    Falling,
}
