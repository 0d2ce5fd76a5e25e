"""The composition of all samples, and of one."""

import json
from collections.abc import Mapping

from ..blocks import (
    PROTEIN_COLUMNS,
    Choice,
    Columns,
    Link,
    Page,
    Section,
    all_rows,
    chips,
    choice,
    compartment,
    in_percent,
    link,
    sample_link,
    table,
)
from ..composition_plot import ADVICE, METHODS, composition_figure, composition_table, stacked
from ..snapshot_reader import NotFoundError, Snapshot
from .contrast import contrasts_with

_MOST_BARS = 60


def chosen_markers(snapshot: Snapshot, parameters: Mapping[str, str], anchor: str = "") -> tuple[str, Choice]:
    """Returns the marker set that the address asks for, or else the default, and the links to choose one."""
    names = snapshot.values("select marker_set from marker_set order by not is_default, marker_set")
    current = parameters["markers"] if parameters.get("markers") in names else next(iter(names), "")
    return current, choice("Markers", "markers", names, current, anchor)


def samples(snapshot: Snapshot, parameters: Mapping[str, str]) -> Page:
    """Makes the page of all samples' compositions, by sample, by condition and by SRM."""
    marker_set, markers = chosen_markers(snapshot, parameters)
    listed = snapshot.rows(
        """
        select
            source, sample, kind, condition,
            (select count(*) from sample_protein as own where own.sample_id = sample.sample_id) as n_proteins
        from sample left join sample_condition using (source, sample) order by sample_id
        """
    )
    located = snapshot.values(
        "select distinct sample_id from sample_composition "
        "where marker_set = ? and compartment != 'unassigned' and n_proteins > 0 order by sample_id",
        marker_set,
    )
    shares = snapshot.rows(
        """
        select
            source, sample, compartment,
            detection_share as share, detection_share_min as low, detection_share_max as high
        from sample_composition
        where marker_set = ?1 and detection_share is not null
            and sample_id in (select value from json_each(?2))
        order by sample_id
        """,
        marker_set,
        json.dumps(located[:_MOST_BARS]),
    )
    names = [row["sample"] for row in listed]
    for row in shares:
        row |= {
            "bar": row["sample"] if names.count(row["sample"]) == 1 else f"{row['sample']} ({row['source']})",
            "href": sample_link(row).href,
        }
    by_condition = [
        {
            "bar": f"{row['condition']}: {label}",
            "compartment": row["compartment"],
            "share": mean,
            "low": se and max(mean - se, 0),
            "high": se and mean + se,
        }
        for row in snapshot.rows(
            "select * from condition_composition where marker_set = ? order by condition", marker_set
        )
        for method, label in METHODS.items()
        for mean, se in [(row[f"{method}_mean"], row[f"{method}_se"])]
        if mean is not None
    ]
    by_srm = snapshot.rows(
        """
        select bar, compartment, share from (
            select
                source || ': ' || sample as bar, compartment, srm_share as share,
                dense_rank() over (order by source, sample) as place
            from srm_composition where marker_set = ? and srm_share is not null
        )
        where place <= ?
        """,
        marker_set,
        _MOST_BARS,
    )
    cut = f"The first {_MOST_BARS} samples. " * (len(located) > _MOST_BARS)
    cut += "Samples with none of these markers are left out. " * (len(located) < len(listed))
    return Page(
        "Samples",
        lead="What each preparation is made of, estimated from the proteins that were found in it.",
        sections=[
            Section(
                "Composition",
                [
                    markers,
                    stacked(
                        "samples",
                        "Each sample, by detection",
                        shares,
                        f"{cut}Click a bar for its sample. {ADVICE}",
                    ),
                ],
            ),
            Section(
                "Conditions",
                [
                    stacked(
                        "conditions",
                        "The methods side by side",
                        by_condition,
                        "Means over each condition's samples, rescaled over the ten compartments. Point at "
                        "a bar for its standard error.",
                    ),
                    contrasts_with(snapshot, "composition_contrast"),
                ],
            ),
            Section(
                "SRM",
                [
                    stacked(
                        "srm",
                        "Each replicate",
                        by_srm,
                        f"Shares of the compartments that have SRM markers, for at most {_MOST_BARS} "
                        "replicates.",
                    )
                ],
            ),
            Section(
                "All samples",
                [
                    table(
                        listed,
                        {
                            "Sample": sample_link,
                            "Source": "source",
                            "Kind": "kind",
                            "Condition": "condition",
                            "Proteins": "n_proteins",
                        },
                    )
                ],
            ),
        ],
    )


def sample(snapshot: Snapshot, parameters: Mapping[str, str], source: str, name: str) -> Page:
    """Makes the page of one sample: its composition, its contaminants and its main proteins."""
    if not (
        found := snapshot.rows(
            "select * from sample left join sample_condition using (source, sample) where source = ? and "
            "sample = ?",
            source,
            name,
        )
    ):
        raise NotFoundError(f'There is no sample "{name}" of the source "{source}" in this store.')
    sample_row, (marker_set, markers) = found[0], chosen_markers(snapshot, parameters)
    tissue = next(
        iter(
            snapshot.values("select value from source_setting where source = ? and name = 'tissue'", source)
        ),
        None,
    )
    shares = snapshot.rows(
        """
        with reference as (
            select compartment, n_proteins from compartment_abundance where marker_set = ?2 and ?3 is null
            union all
            select compartment, n_proteins from tissue_compartment_abundance
            where marker_set = ?2 and tissue = replace(replace(upper(trim(?3)), ' ', '_'), '-', '_')
        )
        select
            own.*,
            1.0 * reference.n_proteins / (select sum(n_proteins) from reference) as reference_protein_share
        from sample_composition as own left join reference using (compartment)
        where sample_id = ?1 and marker_set = ?2
        """,
        sample_row["sample_id"],
        marker_set,
        tissue,
    )
    contaminants = snapshot.rows(
        """
        select * from sample_contaminant join protein using (protein_id)
        where source = ? and sample = ? and marker_set = ?
        order by spectral_share desc, detection_share desc limit 15
        """,
        source,
        name,
        marker_set,
    )
    top = snapshot.rows(
        "select * from sample_protein join protein_summary using (protein_id) where sample_id = ? order by "
        "spectral_count desc, npas desc limit 15",
        sample_row["sample_id"],
    )
    [totals] = snapshot.rows(
        "select count(*) as proteins, cast(round(sum(spectral_count)) as integer) as spectra from "
        "sample_protein where sample_id = ?",
        sample_row["sample_id"],
    )
    facts = {
        "Source": link("searches", source) if sample_row["kind"] == "psms" else source,
        "Condition": sample_row["condition"],
        "Proteins": totals["proteins"],
        "Spectra": totals["spectra"],
        "Reference": tissue,
    }
    of_contaminants: Columns = {
        **PROTEIN_COLUMNS,
        "Compartment": compartment,
        "Spectra": in_percent("spectral_share"),
        "By detection": in_percent("detection_share"),
    }
    is_located = any(row["n_proteins"] and row["compartment"] != "unassigned" for row in shares)
    return Page(
        name,
        Link("Sample", "/samples"),
        f"None of its proteins is a marker of {marker_set}, so its composition is unknown."
        if shares and not is_located
        else "",
        facts=facts,
        sections=[
            Section(
                "Composition",
                [markers, composition_figure(shares) if is_located else None, composition_table(shares)],
            ),
            Section(
                "Contaminants",
                [
                    table(
                        contaminants,
                        of_contaminants,
                        more=all_rows(
                            "sample_contaminant", source=source, sample=name, marker_set=marker_set
                        ),
                    )
                ],
                "The proteins that contribute most to the minor compartments.",
            ),
            Section(
                "Proteins",
                [
                    table(
                        top,
                        {
                            **PROTEIN_COLUMNS,
                            "Location": lambda row: chips(row["compartments"]),
                            "Spectra": "spectral_count",
                        },
                        more=all_rows("sample_protein", sample_id=sample_row["sample_id"]),
                    )
                ],
            ),
        ],
    )
