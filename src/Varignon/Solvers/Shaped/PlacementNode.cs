using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Solvers.Shaped;

/// <summary>A placement and what it costs.</summary>
internal sealed record EvaluatedPlacement(FacilityShape Body, Vec At, double Value);

/// <summary>A patch of placements at one rotation.</summary>
/// <remarks>Until it has a cut, it is a patch of sites whose placements are yet to be found.</remarks>
internal sealed record PlacementNode(
    FacilityShape Body,
    Patch Patch,
    double Bound,
    int Generation,
    Plane? Cut = null,
    EvaluatedPlacement? Sample = null);
