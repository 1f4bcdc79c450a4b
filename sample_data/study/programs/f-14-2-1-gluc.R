# Figure 14.2.1: Mean Glucose at Baseline, Week 2 and Week 4
# Means of the values themselves. A plot of CHG was dropped from the analysis plan.
library(haven)
library(dplyr)
library(ggplot2)
library(r2rtf)

cut <- commandArgs(trailingOnly = TRUE)[1]
root <- "/studies/abc101"
adsl <- read_xpt(file.path(root, "adam", cut, "adsl.xpt"))
adlb <- read_xpt(file.path(root, "adam", cut, "adlb.xpt"))

means <- adlb %>%
  filter(PARAMCD == "GLUC") %>%
  inner_join(select(adsl, USUBJID, TRT01P), by = "USUBJID") %>%
  group_by(AVISIT, TRT01P) %>%
  summarise(glucose = mean(AVAL, na.rm = TRUE), .groups = "drop")

bars <- ggplot(means, aes(AVISIT, glucose, fill = TRT01P)) +
  geom_col(position = "dodge", show.legend = FALSE) +
  scale_fill_manual(values = c("Placebo" = "#a0a0a0", "ABC 10 mg" = "#2f5f9f")) +
  theme_void()
picture <- ggsave(tempfile(fileext = ".png"), bars, width = 5, height = 2.3)

stamp <- toupper(format(Sys.time(), "%d%b%Y %H:%M"))
rtf_read_figure(picture) %>%
  rtf_title("Figure 14.2.1", "Mean Glucose at Baseline, Week 2 and Week 4") %>%
  rtf_footnote(c("Grey: placebo. Blue: ABC 10 mg.", "Source: ADSL, ADLB")) %>%
  rtf_source(paste("Program: /studies/abc101/programs/f-14-2-1-gluc.R", "Generated:", stamp)) %>%
  rtf_figure() %>%
  rtf_encode(doc_type = "figure") %>%
  write_rtf(file.path(root, "outputs", cut, "f-14-2-1-gluc.rtf"))
