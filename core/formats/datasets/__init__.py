"""SAS and CDISC datasets behind one interface: start from folder.DataFolder. Internal."""
