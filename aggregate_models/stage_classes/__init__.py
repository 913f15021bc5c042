"""The Chitwan rhinos as calves, subadults and adults (Rothley, Knowler and Poudyal 2004)."""
