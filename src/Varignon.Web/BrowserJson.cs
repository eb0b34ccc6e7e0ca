using System.Text.Json.Serialization;
using Varignon.Web.Pictures;
using Varignon.Web.Server;

namespace Varignon.Web;

/// <summary>What goes to the browser as JSON.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(Scene))]
[JsonSerializable(typeof(Reply))]
internal sealed partial class BrowserJson : JsonSerializerContext;
