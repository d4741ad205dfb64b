minor_changes:
  - usage - counts that may be short, and suspended customers, are marked in the page, under ``caution`` in the rows of
    ``cpsm_usage_info``, and in a last column of ``usage.csv`` that is there only if a row has a mark.
  - usage - ``usage_previous`` may be a workbook.
bugfixes:
  - usage - where this count or the earlier one may be short, ``change`` is ``unsure``, and the page no longer adds the
    difference to the seats added or removed. A plan whose only seats have failed or are under way now has a row.
  - usage - a ``usage_previous`` that has only its header, or ends in the middle of a row, is refused. A warning names the
    customers that it lacks. Every such seat looked new.
  - usage - a ``usage_previous`` that Excel saved is no longer refused where two codes became one number, and keeps its
    meaning where Excel expected another separator.
