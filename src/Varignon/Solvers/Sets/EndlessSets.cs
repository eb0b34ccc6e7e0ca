using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Sets;

/// <summary>Tells whether a set of convex pieces goes on for ever, and cuts it to what is shown.</summary>
internal static class EndlessSets
{
    public static bool TouchesFrame(List<Vec[]> pieces, Frame frame)
    {
        Box inside = frame.Bounds.Grown(-Tolerances.FrameContact * frame.Reach * frame.Radius);
        return pieces.Exists(piece => !Array.TrueForAll(piece, inside.Holds));
    }

    /// <summary>The parts of an endless set that are in the frame's window; all of it if that leaves nothing.</summary>
    public static List<Vec[]> CutToWindow(List<Vec[]> pieces, Frame frame)
    {
        Plane[] window = Convex.Sides(frame.Window.Corners);
        List<Vec[]> parts = pieces.ConvertAll(piece => Convex.Clip(piece, window, frame.Snap));
        parts.RemoveAll(part => part.Length == 0);
        return parts.Count > 0 ? parts : pieces;
    }

    public static Notice Warning(string what) => new(
        NoticeCodes.SetEndless,
        $"The {what} is endless. It is cut at the data's extent, grown on each side by its longer side.");
}
