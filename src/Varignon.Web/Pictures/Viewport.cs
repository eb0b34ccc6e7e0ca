namespace Varignon.Web.Pictures;

/// <summary>Fits a scene's frame into a box of pixels, whose y runs downwards.</summary>
internal sealed class Viewport
{
    private const double Margin = 48;

    private readonly double middleX, middleY;

    public Viewport(Frame frame, double width, double height)
    {
        var (west, south, east, north) = Sides(frame);
        (Width, Height) = (width, height);
        (middleX, middleY) = ((west + east) / 2, (south + north) / 2);
        Zoom = Math.Min((width - (2 * Margin)) / (east - west), (height - (2 * Margin)) / (north - south));
    }

    public double Width { get; }

    public double Height { get; }

    /// <summary>Pixels to one unit of the scene.</summary>
    public double Zoom { get; }

    /// <summary>The height at which the frame fills a box of this width.</summary>
    public static double HeightToFill(Frame frame, double width)
    {
        var (west, south, east, north) = Sides(frame);
        return ((width - (2 * Margin)) * (north - south) / (east - west)) + (2 * Margin);
    }

    public double X(double x) => (Width / 2) + (Zoom * (x - middleX));

    public double Y(double y) => (Height / 2) - (Zoom * (y - middleY));

    private static (double West, double South, double East, double North) Sides(Frame frame) =>
        (frame.Bounds[0], frame.Bounds[1], frame.Bounds[2], frame.Bounds[3]);
}
