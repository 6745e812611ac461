"""ETABS and SAP2000: workbooks, tables saved as text, and the SAP2000 text file."""
