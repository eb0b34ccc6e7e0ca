using System.Buffers.Binary;
using System.IO.Compression;
using Google.Protobuf;
using NetTopologySuite.Geometries;

namespace Varignon.IO.Layers.OpenStreetMap;

/// <summary>A way, or a relation.</summary>
/// <param name="Id">Its number among its kind.</param>
/// <param name="Tags">Its keys and values.</param>
/// <param name="Members">A way's nodes, or the ways that outline a relation.</param>
internal sealed record OsmElement(long Id, Dictionary<string, string> Tags, List<long> Members);

/// <summary>The nodes, ways and relations of an .osm.pbf file. Each call is one pass through the file.</summary>
/// <remarks>The constants are the field numbers of the format's fileformat.proto and osmformat.proto.</remarks>
internal sealed class PbfFile(string name, byte[] content)
{
    public const string Kind = "OpenStreetMap's PBF";

    private const int BlobHeaderType = 1, BlobHeaderDataSize = 3;
    private const int BlobRaw = 1, BlobRawSize = 2, BlobZlib = 3;
    private const int RequiredFeatures = 4;
    private const int BlockStringTable = 1, BlockGroups = 2;
    private const int Granularity = 17, LatitudeOffset = 19, LongitudeOffset = 20;
    private const int TableStrings = 1;
    private const int GroupNodes = 1, GroupDenseNodes = 2, GroupWays = 3, GroupRelations = 4;
    private const int Id = 1, Keys = 2, Values = 3;
    private const int NodeLatitude = 8, NodeLongitude = 9;
    private const int WayNodes = 8, WayLatitudes = 9, WayLongitudes = 10;
    private const int MemberRoles = 8, MemberIds = 9, MemberTypes = 10, WayMember = 1;

    /// <summary>The format's limit on an unpacked block, in bytes.</summary>
    private const int LargestBlock = 32 << 20;

    private const int DefaultGranularity = 100;
    private const double NanodegreesPerDegree = 1e9;

    public static bool IsPbf(ReadOnlySpan<byte> content) =>
        content[Math.Min(content.Length, sizeof(int))..].StartsWith("\n\tOSMHeader"u8);

    public IEnumerable<OsmElement> Ways() =>
        Elements(GroupWays, (way, _) => way.DeltaCoded(WayNodes));

    public IEnumerable<OsmElement> Relations() => Elements(GroupRelations, (relation, strings) =>
    {
        var (roles, types) = (relation.Integers(MemberRoles), relation.Integers(MemberTypes));
        var members = relation.DeltaCoded(MemberIds);
        return [.. members.Where((_, k) => types[k] == WayMember && IsOutline(strings[roles[k]]))];

        static bool IsOutline(string role) => role is "outer" or "inner" or "";
    });

    /// <summary>The positions of those of the wanted nodes that the file has.</summary>
    public Dictionary<long, Coordinate> Nodes(HashSet<long> wanted)
    {
        Dictionary<long, Coordinate> positions = [];
        foreach (var block in Blocks())
        {
            long granularity = block.Integer(Granularity, DefaultGranularity);
            long north = block.Integer(LatitudeOffset), east = block.Integer(LongitudeOffset);
            foreach (var group in block.Messages(BlockGroups))
            {
                // A lone node reads like a run of one.
                foreach (var nodes in group.Messages(GroupDenseNodes).Concat(group.Messages(GroupNodes)))
                {
                    Add(nodes.DeltaCoded(Id), nodes.DeltaCoded(NodeLongitude), nodes.DeltaCoded(NodeLatitude));
                }

                foreach (var way in group.Messages(GroupWays).Where(way => way.Bytes(WayLatitudes).Any()))
                {
                    Add(way.DeltaCoded(WayNodes), way.DeltaCoded(WayLongitudes), way.DeltaCoded(WayLatitudes));
                }
            }

            void Add(List<long> ids, List<long> longitudes, List<long> latitudes)
            {
                for (int k = 0; k < ids.Count; k++)
                {
                    double x = (east + (granularity * longitudes[k])) / NanodegreesPerDegree;
                    double y = (north + (granularity * latitudes[k])) / NanodegreesPerDegree;

                    // A way that carries its nodes' positions gives an impossible one where it has none.
                    if (wanted.Contains(ids[k]) && Math.Abs(y) <= 90)
                    {
                        positions[ids[k]] = new(x, y);
                    }
                }
            }
        }

        return positions;
    }

    private IEnumerable<OsmElement> Elements(int kind, Func<ProtobufMessage, string[], List<long>> readMembers)
    {
        foreach (var block in Blocks())
        {
            string[]? strings = null;
            foreach (var element in block.Messages(BlockGroups).SelectMany(group => group.Messages(kind)))
            {
                strings ??= [.. block.Messages(BlockStringTable).SelectMany(table => table.Texts(TableStrings))];
                Dictionary<string, string> tags = [];
                foreach (var (key, value) in element.Integers(Keys).Zip(element.Integers(Values)))
                {
                    tags[strings[key]] = strings[value];
                }

                yield return new(element.Integer(Id), tags, readMembers(element, strings));
            }
        }
    }

    /// <summary>
    /// The file is a sequence of a length, a header of that length, and a blob of the length that it states.
    /// </summary>
    private IEnumerable<ProtobufMessage> Blocks()
    {
        ReadOnlyMemory<byte> rest = content;
        while (!rest.IsEmpty)
        {
            var header = new ProtobufMessage(Take(BinaryPrimitives.ReadUInt32BigEndian(Take(sizeof(uint)).Span)));
            var blob = new ProtobufMessage(Take(header.Integer(BlobHeaderDataSize)));
            string? type = header.Texts(BlobHeaderType).FirstOrDefault();
            if (type == "OSMHeader")
            {
                CheckFeatures(Unpack(blob));
            }
            else if (type == "OSMData")
            {
                yield return Unpack(blob);
            }
        }

        ByteString Take(long count)
        {
            if (count > rest.Length)
            {
                throw FileKind.Damaged(name, Kind, "it is cut short");
            }

            var taken = rest[..(int)count];
            rest = rest[taken.Length..];
            return UnsafeByteOperations.UnsafeWrap(taken);
        }
    }

    private void CheckFeatures(ProtobufMessage header)
    {
        if (header.Texts(RequiredFeatures).FirstOrDefault(IsUnknown) is { } feature)
        {
            throw new InputException($"{name} needs a reader that knows {Wording.Quote(feature)}. "
                + "Give a plain extract, without the history of edits.");
        }

        static bool IsUnknown(string feature) => feature is not ("OsmSchema-V0.6" or "DenseNodes" or "LocationsOnWays");
    }

    private ProtobufMessage Unpack(ProtobufMessage blob)
    {
        if (blob.Bytes(BlobRaw).FirstOrDefault() is { } raw)
        {
            return new(raw);
        }

        var packed = blob.Bytes(BlobZlib).FirstOrDefault()
            ?? throw FileKind.Damaged(name, Kind, "it is packed with something other than zlib");
        long size = blob.Integer(BlobRawSize);
        if (size > LargestBlock)
        {
            throw FileKind.Damaged(name, Kind, "a block is too large");
        }

        byte[] bytes = new byte[size];
        using var stream = new ZLibStream(new MemoryStream(packed.ToByteArray()), CompressionMode.Decompress);
        stream.ReadExactly(bytes);
        return new(UnsafeByteOperations.UnsafeWrap(bytes));
    }
}
