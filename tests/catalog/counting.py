"""Every figure that tallies give, beside the same counted one link at a time."""

from collections import Counter, defaultdict
from itertools import product

from catalog.curation import progress, usage
from catalog.curation.readings import with_link_counts
from catalog.filters import OpenLinkFilter
from catalog.models import Link, LinkState, Reading, Spline, Status

GROUP_FILTERS = list(product(["", "unresolved", "incomplete", "resolved"], ["", "on"]))


def tallied():
    def groups(state, inactive):
        texts = OpenLinkFilter({"state": state, "inactive": inactive}, Link.objects.open()).texts()
        return sorted((group.text, group.link_count, group.link.pk) for group in texts.groups(texts.rows))

    return {
        "progress": tuple(progress.of_links()),
        "splines": dict(usage.with_part_counts(Spline.objects.all()).values_list("pk", "part_count")),
        "sizes": {size: counts for size, *counts in map(dict.values, usage.use_by_size())},
        "readings": dict(with_link_counts(Reading.objects.all())),
        **{asked: groups(*asked) for asked in GROUP_FILTERS},
    }


def counted():
    links = list(Link.objects.select_related("part", "spline", "incomplete"))
    active = [link for link in links if link.part.active]

    def groups(state, inactive):
        ids = defaultdict(list)
        for link in links if inactive else active:
            if link.is_open and state in ("", link.state):
                ids[link.text].append(link.pk)
        return sorted((text, len(found), min(found)) for text, found in ids.items())

    def size(name):
        found = [link for link in active if link.meaning and link.meaning.size_designation == name]
        splines = {link.spline for link in found if link.spline}
        approved = sum(spline.status == "approved" for spline in splines)
        incomplete = {link.part_id for link in found if link.incomplete}
        return [len({link.part_id for link in found}), len(splines), approved, len(incomplete)]

    states = Counter(link.state for link in active)
    statuses = Counter(link.spline.status for link in active if link.spline)
    by_state = {name: states[name] for name in LinkState.values}
    by_status = {name: statuses[name] for name in Status.values}
    return {
        "progress": (by_state, by_status, len(groups("", ""))),
        "splines": {
            spline.pk: len({link.part_id for link in links if link.spline == spline}) for spline in Spline.objects.all()
        },
        "sizes": {name: size(name) for name in {link.meaning.size_designation for link in active if link.meaning}},
        "readings": {item: sum(link.reading_id == item.pk for link in links) for item in Reading.objects.all()},
        **{asked: groups(*asked) for asked in GROUP_FILTERS},
    }
