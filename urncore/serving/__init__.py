"""The dashboard's server: how it is started and set up, and the private names of Streamlit's that it needs."""
