using System.Buffers.Binary;

namespace Varignon.IO.Layers;

/// <summary>Looks over a GeoPackage's geometry before the library decodes it, which it does by recursion and without a word for curves.</summary>
internal static class WellKnownBinary
{
    public static byte[] Checked(byte[] blob, string place)
    {
        int at = 8 + (((blob[3] >> 1) & 7) switch { 0 => 0, 1 => 32, 4 => 64, _ => 48 });
        Skip(0);
        return blob;

        void Skip(int depth)
        {
            bool little = blob[at++] == 1;
            int type = Next(), point = type < 1000 ? 16 : type < 3000 ? 24 : 32;
            if (type % 1000 is < 1 or > 7)
            {
                throw new InputException($"{place}: the geometry is a curve or a surface, which cannot be read. Export the layer with straight segments.");
            }

            for (int parts = type % 1000 < 3 ? 1 : Next(); parts > 0; parts--)
            {
                if (type % 1000 > 3)
                {
                    Skip(depth < Limits.Nesting ? depth + 1 : throw Limits.TooDeep($"{place}: the geometry"));
                }
                else
                {
                    int points = type % 1000 == 1 ? 1 : Next();
                    at = checked(at + (points * point));
                }
            }

            int Next()
            {
                var bytes = blob.AsSpan((at += 4) - 4, 4);
                return checked((int)(little ? BinaryPrimitives.ReadUInt32LittleEndian(bytes) : BinaryPrimitives.ReadUInt32BigEndian(bytes)));
            }
        }
    }
}
