# Defines `wolfabm`, a list of the Python functions that takes and gives R's data frames.
# Load it with: source(file.path(reticulate::import("wolfabm")$`__path__`, "wolfabm.R"))

wolfabm <- local({
  # reticulate turns a logical NA into TRUE, and fails on a missing date. Text is safe.
  as_cells <- function(column) {
    if (is.numeric(column)) return(as.list(as.double(column)))
    as.list(enc2utf8(replace(as.character(column), is.na(column), "")))
  }

  to_python <- function(value) {
    if (is.data.frame(value)) {
      pandas <- reticulate::import("pandas", convert = FALSE)
      frame <- pandas$DataFrame(unname(lapply(value, as_cells)), index = as.list(names(value)))
      return(frame$transpose())
    }
    if (is.factor(value) || inherits(value, "Date")) return(as.character(value))
    if (is.list(value) && !is.object(value)) return(lapply(value, to_python))
    value
  }

  # reticulate 1.28 does not know the classes of pandas 3, and would leave its tables unconverted.
  cells_of <- reticulate::py_eval(
    "lambda t: {str(k): v.to_numpy(object, na_value=None).tolist() for k, v in t.items()}"
  )
  from_python <- function(x) {
    list2DF(lapply(cells_of(x), function(cells) {
      if (!is.list(cells)) return(cells)
      cells[vapply(cells, is.null, TRUE)] <- NA
      c(logical(), unlist(cells))
    }))
  }
  registerS3method("py_to_r", "pandas.DataFrame", from_python, asNamespace("reticulate"))

  functions_of <- function(name) {
    module <- reticulate::import(name)
    sapply(as.character(module$`__all__`), simplify = FALSE, function(member) {
      function(...) do.call(module[[member]], lapply(list(...), to_python))
    })
  }

  c(
    functions_of("wolfabm"),
    list(recapture = functions_of("wolfabm.recapture"), matrix = functions_of("wolfabm.matrix"))
  )
})
