namespace Varignon;

/// <summary>What a question may ask for. Each solver lists those that it supports, and is given no other.</summary>
[Flags]
internal enum Features
{
    None = 0,
    Median = 1 << 0,
    Center = 1 << 1,
    Metrics = 1 << 2,
    Addends = 1 << 3,
    NegativeWeights = 1 << 4,
    Barriers = 1 << 5,
    Enclosure = 1 << 6,
    Forbidden = 1 << 7,
    Within = 1 << 8,
    Clearance = 1 << 9,
    StrandedRule = 1 << 10,
    Criteria = 1 << 11,
    ShapedFacility = 1 << 12,
    SeveralSites = 1 << 13,
    ExistingSites = 1 << 14,
    LocalOptima = 1 << 15,
    Cover = 1 << 16,
    Fewest = 1 << 17,
    Range = 1 << 18,
    Share = 1 << 19,
    Candidates = 1 << 20,
    SiteCosts = 1 << 21,
    Capacities = 1 << 22,
    Crossings = 1 << 23,
    Roads = 1 << 24,
    GroundPace = 1 << 25,
}
