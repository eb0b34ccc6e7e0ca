using Google.Protobuf;

namespace Varignon.IO.Layers.OpenStreetMap;

/// <summary>The fields of a Protocol Buffers message, by number.</summary>
internal sealed class ProtobufMessage
{
    private readonly List<(int Number, ulong Integer, ByteString? Bytes)> fields = [];

    public ProtobufMessage(ByteString encoded)
    {
        using var input = encoded.CreateCodedInput();
        for (uint tag = input.ReadTag(); tag != 0; tag = input.ReadTag())
        {
            switch (WireFormat.GetTagWireType(tag))
            {
                case WireFormat.WireType.Varint:
                    fields.Add((WireFormat.GetTagFieldNumber(tag), input.ReadUInt64(), null));
                    break;
                case WireFormat.WireType.LengthDelimited:
                    fields.Add((WireFormat.GetTagFieldNumber(tag), 0, input.ReadBytes()));
                    break;
                default:
                    input.SkipLastField();
                    break;
            }
        }
    }

    public long Integer(int number, long absent = 0) => Integers(number) is [.., var last] ? last : absent;

    /// <summary>A repeated field, packed or not.</summary>
    public List<long> Integers(int number)
    {
        List<long> values = [];
        foreach (var (_, integer, bytes) in fields.Where(field => field.Number == number))
        {
            using var packed = bytes?.CreateCodedInput();
            if (packed is null)
            {
                values.Add((long)integer);
            }

            while (packed is { IsAtEnd: false })
            {
                values.Add(packed.ReadInt64());
            }
        }

        return values;
    }

    /// <summary>A repeated sint64 field in which each value is the difference from the one before.</summary>
    public List<long> DeltaCoded(int number)
    {
        var values = Integers(number);
        long sum = 0;
        for (int k = 0; k < values.Count; k++)
        {
            long zigzag = values[k];
            values[k] = sum += (zigzag >>> 1) ^ -(zigzag & 1);
        }

        return values;
    }

    public IEnumerable<ByteString> Bytes(int number) =>
        fields.Where(field => field.Number == number).Select(field => field.Bytes).OfType<ByteString>();

    public IEnumerable<string> Texts(int number) => Bytes(number).Select(bytes => bytes.ToStringUtf8());

    public IEnumerable<ProtobufMessage> Messages(int number) =>
        Bytes(number).Select(bytes => new ProtobufMessage(bytes));
}
