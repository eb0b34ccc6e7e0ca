using System.Text;
using Varignon.Web.Pictures;

namespace Varignon.Web;

/// <summary>Writes an answer as a report (.html) or a still picture (.svg).</summary>
internal static class Picture
{
    /// <summary>Saves the pictures among a command's outputs. They share one scene, since its bands take a search of their own.</summary>
    public static Action<string> Saver(Answer answer, int threads)
    {
        Lazy<Scene> scene = new(() => Compose(answer, threads, CancellationToken.None));
        return path =>
        {
            string text = path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) ? SvgPicture.Of(scene.Value) : Html.Report(scene.Value);
            Disk.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        };
    }

    public static Scene Compose(Answer answer, int threads, CancellationToken cancellation) => SceneComposer.Compose(
        answer.Scenario,
        answer,
        answer.Solution is { Status: Status.Optimal } && ContourLayer.Suit(answer.Scenario.Problem) ? ContourLayer.Of(answer.Scenario, threads, ContourLayer.TimeLimit, cancellation) : null);
}
