"""Has GNPy plan the requests of an export, and compares what it finds with the result's sections.

python check_export.py RESULT EXPORT
"""

import csv
import sys
from collections import defaultdict
from pathlib import Path

from gnpy.core.elements import Fiber, Roadm
from gnpy.tools.json_io import load_equipments_and_configs, load_gnpy_json, load_network
from gnpy.tools.worker_utils import designed_network, planning

result, export = map(Path, sys.argv[1:])
with (result / "sections.csv").open(encoding="utf-8-sig", newline="") as file:
    sections = {
        "{service}/{circuit}/{path}/{section}".format(**row): row for row in csv.DictReader(file)
    }

equipment = load_equipments_and_configs(None, [], [])
network, *_ = designed_network(equipment, load_network(export / "network.json", equipment))
_, paths, _, requests, *_ = planning(network, equipment, load_gnpy_json(export / "requests.json"))

assert sorted(request.request_id for request in requests) == sorted(sections)
fibers_at = defaultdict(set)
for request, path in zip(requests, paths):
    row = sections[request.request_id]
    assert request.blocking_reason is None, (request.request_id, request.blocking_reason)

    centre, width = round((float(row["thz"]) - 193.1) / 0.00625), round(float(row["ghz"]) / 12.5)
    assert ([centre], [width]) == (request.N, request.M), row

    sites = [one.loc.city for one in path if isinstance(one, Roadm) and one.uid.startswith("roadm")]
    assert sites == row["sites"].split(" | "), row
    spans = [one for one in path if isinstance(one, Fiber)]
    assert abs(sum(span.params.length for span in spans) / 1e3 - float(row["km"])) < 1e-3, row
    # GNPy adds a number such as `_(1/3)` to each part of a fiber that it splits.
    taken = dict.fromkeys(span.uid.split(") ", 1)[1].split("_(")[0] for span in spans)
    planned = list(zip(row["cables"].split(" | "), row["fibers"].split(" | ")))
    assert list(taken) == list(dict.fromkeys(f"{cable} #{fiber}" for cable, fiber in planned)), row
    for cable, fiber in planned:
        fibers_at[cable, centre].add(fiber)

assert any(len(fibers) > 1 for fibers in fibers_at.values()), "no parallel fibers were tried"
assert any(row["section"] != "1" for row in sections.values()), "no regenerator was tried"
edges = [request.N[0] + side * request.M[0] for request in requests for side in (-1, 1)]
assert (min(edges), max(edges)) == (-288, 480), "the edges of the band were not tried"
print(f"GNPy keeps the routes and frequencies of all {len(sections)} sections")
