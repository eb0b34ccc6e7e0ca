#!/usr/bin/env python3
"""Writes systems.tsv from PROJ's copy of the EPSG dataset, and the points that cs2cs gives for the tests.

Usage: make-systems.py [proj.db]. Needs cs2cs on the path. To add a country, add its geographic system to DATUMS.
"""
import concurrent.futures, math, pathlib, re, sqlite3, subprocess, sys

# Geographic systems, each with the EPSG transformation to WGS 84 where the one of widest use is not the right one.
DATUMS = dict.fromkeys([
    4326, 4258, 4269, 6318, 4617, 4283, 7844, 4167, 4171, 4619, 4674, 4612, 6668, 4737, 4757, 4148, 4141, 4173, 4180, 4661, 4669,
    4670, 6706, 4765, 4121, 4123, 4124, 4149, 4150, 4156, 4181, 4230, 4277, 4289, 4299, 4300, 4312, 4313, 4314, 4611, 4659,
    5324, 3824, 4686, 6365, 5340, 5252, 4756, 4202, 4203, 4301, 4265,
]) | {4277: 1314, 4289: 4833, 4314: 1777, 4313: 15929, 4312: 1618, 4156: 1623, 4230: 1133, 4150: 1676, 4269: 1188, 4301: 15484, 4265: 1660}
# The shift for ED50 is good to 10 m in western Europe, but is also used east of that.
ERRORS = {4230: 40}
METHODS = {9807: "transverse_mercator", 9802: "lambert_conformal_conic_2sp", 9822: "albers_conic_equal_area", 9820: "lambert_azimuthal_equal_area",
           9809: "oblique_stereographic", 9815: "hotine_oblique_mercator_azimuth_center", 1041: "krovak", 9804: "mercator_1sp"}
# The order of a Grid's parameters.
SLOTS = [(8801, 8811, 8821), (8802, 8812, 8822, 8833), (8805, 8815, 8819), (8806, 8816, 8826), (8807, 8817, 8827), (8823, 8818), (8824,), (8813, 1036), (8814,)]

db = sqlite3.connect(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/proj/proj.db")
db.row_factory = sqlite3.Row
here = pathlib.Path(__file__).parent


def row(table, code):
    return db.execute(f"select * from {table} where auth_name = 'EPSG' and code = ?", (code,)).fetchone()


def measure(value, unit):
    """In metres, degrees or parts of one."""
    if int(unit) == 9110:
        whole, rest = f"{abs(value):.10f}".split(".")
        return math.copysign(int(whole) + int(rest[:2]) / 60 + float(f"{rest[2:4]}.{rest[4:]}") / 3600, value)
    unit = row("unit_of_measure", unit)
    return value * (math.degrees(unit["conv_factor"]) if unit["type"] == "angle" else unit["conv_factor"])


def extent(table, code):
    e = db.execute("select e.* from usage u join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code"
                   " where object_table_name = ? and object_auth_name = 'EPSG' and object_code = ?", (table, code)).fetchone()
    return e["west_lon"], e["south_lat"], (e["east_lon"] - e["west_lon"]) % 360 or 360, e["north_lat"] - e["south_lat"]


def shift(code):
    """The error in metres, then the position-vector parameters in metres, arc seconds and parts per million."""
    found = db.execute("select * from helmert_transformation where auth_name = 'EPSG' and source_crs_code = ? and target_crs_code = 4326"
                       " and not deprecated and method_code in (9603, 9606, 9607)", (code,)).fetchall()
    if not found:
        return [0] * 8 if code == 4326 else sys.exit(f"EPSG:{code} has no shift to WGS 84.")
    t = row("helmert_transformation", DATUMS[code]) if DATUMS[code] else max(
        found, key=lambda t: (math.prod(extent("helmert_transformation", t["code"])[2:]), -(t["accuracy"] or 99)))
    sign = -3600 if int(t["method_code"]) == 9607 else 3600
    return [ERRORS.get(code, t["accuracy"]), t["tx"], t["ty"], t["tz"], *(sign * measure(t[r], t["rotation_uom_code"]) if t[r] else 0 for r in ("rx", "ry", "rz")),
            1e6 * measure(t["scale_difference"], t["scale_difference_uom_code"]) if t["scale_difference"] else 0]


def numbers(values, digits=14):
    return " ".join(f"{v:.{digits}g}" for v in values)


def cs2cs(source, target, a, b):
    out = subprocess.run(["cs2cs", "-f", "%.10f", f"EPSG:{source}", f"EPSG:{target}"], input=f"{a} {b}", text=True, capture_output=True, check=True).stdout
    return [float(v) for v in out.split()[:2]]


def check(job):
    code, datum, north_first, lon, lat = job
    at = cs2cs(datum, code, lat, lon)
    return f"{code}\t" + numbers([lon, lat, *(at[::-1] if north_first else at), *([lon, lat] if datum == 4326 else cs2cs(datum, 4326, lat, lon)[::-1])], 12)


lines, jobs = [], []
for code in DATUMS:
    crs = row("geodetic_crs", code)
    datum = row("geodetic_datum", crs["datum_code"])
    shape = row("ellipsoid", datum["ellipsoid_code"])
    aliases = [a[0] for a in db.execute("select alt_name from alias_name where table_name = 'geodetic_datum' and code = ? and source = 'ESRI'", (datum["code"],))]
    flattening = shape["inv_flattening"] or shape["semi_major_axis"] / (shape["semi_major_axis"] - shape["semi_minor_axis"])
    lines.append(f"{code}\t{crs['name']}\tdatum\t{'|'.join([datum['name'].removesuffix(' ensemble'), *aliases])}\t{numbers([shape['semi_major_axis'], flattening, *shift(code)])}")
    for grid in db.execute("select * from projected_crs where auth_name = 'EPSG' and geodetic_crs_code = ? and not deprecated order by code + 0", (code,)).fetchall():
        axes = db.execute("select * from axis where coordinate_system_auth_name = 'EPSG' and coordinate_system_code = ? order by coordinate_system_order",
                          (grid["coordinate_system_code"],)).fetchall()
        conversion = row("conversion_table", grid["conversion_code"])
        if int(conversion["method_code"]) not in METHODS or sorted(a["orientation"] for a in axes) != ["east", "north"] or re.search("BLM|NTM|RCRS|InGCS|Oregon [A-Z].* zone|WISCRS", grid["name"]):
            continue
        given = {int(conversion[f"param{k}_code"]): measure(conversion[f"param{k}_value"], conversion[f"param{k}_uom_code"]) for k in range(1, 8) if conversion[f"param{k}_code"]}
        values = [next((given[p] for p in slot if p in given), 1 if k == 2 else 0) for k, slot in enumerate(SLOTS)]
        lines.append(f"{grid['code']}\t{grid['name']}\t{METHODS[int(conversion['method_code'])]}\t{code}\t{numbers([measure(1, axes[0]['uom_code']), *values])}")
        west, south, width, height = extent("projected_crs", grid["code"])
        jobs.append((grid["code"], code, axes[0]["orientation"] == "north", round((west + 0.6 * width + 180) % 360 - 180, 3), round(south + 0.6 * height, 3)))

version = db.execute("select value from metadata where key = 'EPSG.VERSION'").fetchone()[0]
(here / "systems.tsv").write_text(f"# Written by make-systems.py from the EPSG Geodetic Parameter Dataset {version}, which IOGP owns.\n" + "\n".join(lines) + "\n")
with concurrent.futures.ThreadPoolExecutor(2) as pool:
    (here / "../../../tests/Varignon.IO.Tests/cs2cs.tsv").write_text(
        "# Written by make-systems.py. A code, then one place: in degrees on the grid's datum, on the grid, and in degrees on WGS 84.\n" + "\n".join(pool.map(check, jobs)) + "\n")
