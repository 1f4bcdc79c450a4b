"""The pieces of a SAS program, each with the notes that SAS prints after it."""

from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import dedent

from studydesk.sample_data.analysis.outputs import Output

ROOT = "/studies/abc101"


@dataclass(frozen=True)
class Step:
    """In a note, `{cut}` stands for the data cut."""

    text: str
    notes: Sequence[str] = ()
    name: str = ""  # such as `DATA statement`, if SAS times it

    @property
    def lines(self) -> list[str]:
        return dedent(self.text).strip("\n").rstrip().splitlines()


def read(dataset: str, count: int, where: str = "") -> str:
    note = f"NOTE: There were {count} observations read from the data set {dataset}."
    return f"{note}\nWHERE {where};" if where else note


def made(dataset: str, count: int, variables: int) -> str:
    return f"NOTE: The data set {dataset} has {count} observations and {variables} variables."


def opening(output: Output, remark: str) -> Step:
    text = f'/* {output.number}: {output.title}\n   {remark} */\n%include "{ROOT}/programs/setup.sas";'
    library = f"Engine:        V9\nPhysical Name: {ROOT}/adam/{{cut}}"
    return Step(text, [f"NOTE: Libref ADAM was successfully assigned as follows:\n{library}"])


def open_rtf(output: Output, source: str = "") -> Step:
    text = f"""
        title2 "{output.number}";
        title3 "{output.title}";
        footnote1 j=l "{output.note.format(cut="&cut")}";
        footnote2 j=l "Source: {source or ", ".join(output.reads)}";
        ods rtf file="&outdir/{output.name}" style=journal;
    """
    return Step(text, [f"NOTE: Writing RTF Body file: {ROOT}/outputs/{{cut}}/{output.name}"])


CLOSE_RTF = Step("ods rtf close;")
